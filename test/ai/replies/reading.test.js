import { expect } from '@open-wc/testing';
import { reply } from '../../replies/cases.mjs';
import { READING_CASES } from '../../replies/reading-cases.mjs';
import { editorWith, expectEdit, suggest } from '../../support/editor.js';

for (const [group, cases] of Object.entries(READING_CASES))
  describe(group, () => {
    for (const [name, edit] of Object.entries(cases)) it(name, () => expectEdit(...edit));
  });

describe('the editor', () => {
  it('shows a ruby, and warns before its reading is lost', async () => {
    const element = await editorWith('<p><ruby>山<rt>やま</rt></ruby>に</p>');
    expect(element.editor.editing.view.getDomRoot().querySelector('ruby').innerHTML).to.equal(
      '山<rt>やま</rt>',
    );
    const [{ warnings }] = await suggest(element, reply('Uphill'), 'translate');
    expect(warnings.map(({ code, detail }) => [code, detail])).to.eql([['formatting-lost', '“山”']]);
  });

  for (const [prompt, old, text, expected] of [
    ['Use non-breaking spaces before units', '5 kg', '5\u00a0kg', '5&nbsp;kg'],
    ['Geschützte Leerzeichen entfernen', '5&nbsp;kg', '5 kg', '5 kg'],
    ['Make it friendlier', '5 kg', '5\u00a0kg', '5 kg'],
  ])
    it(`changes the kind of a space only if asked: ${prompt}`, async () => {
      const element = await editorWith(`<p>${old}</p>`);
      await suggest(element, reply(text), 'rewrite', { prompt });
      element.aiToolkit.acceptAll();
      expect(element.value).to.equal(`<p>${expected}</p>`);
    });

  it('tells a proofreader what is protected, and in which language', async () => {
    const element = await editorWith(
      '<p>Say <span lang="fr">merci</span> to <b translate="no">teh</b> SKU-1</p><div lang="de"><p>Tag <i lang="en">one</i></p></div>',
    );
    element.aiToolkitProtect = [/SKU-\d/];
    let sent;
    await suggest(element, (request) => ((sent = request.segments), { segments: [] }), 'proofread');
    expect(sent[0].protected).to.eql([
      { from: 13, to: 16 },
      { from: 17, to: 22 },
    ]);
    expect(sent.map(({ languages }) => languages)).to.eql([
      [{ from: 4, to: 9, lang: 'fr' }],
      [
        { from: 0, to: 4, lang: 'de' },
        { from: 4, to: 7, lang: 'en' },
      ],
    ]);
  });
});
