import { expect } from '@open-wc/testing';
import { IMAGE, LINKED, SEGMENT_REPLIES, reply } from '../../replies/cases.mjs';
import { editorWith, expectEdit, failureOf, suggest } from '../../support/editor.js';

describe('segments', () => {
  for (const [name, edit] of Object.entries(SEGMENT_REPLIES)) it(name, () => expectEdit(...edit));

  it('are sent as numbered tags, with no address or attribute', async () => {
    const element = await editorWith(
      `<h2 id="secret">A &lt; B &amp; C</h2><p><a href="/secret">Go</a> on<br>${IMAGE} now</p>`,
    );
    let sent;
    await suggest(element, (request) => ((sent = request), { segments: [] }));
    expect(sent.segments).to.eql([
      { id: 's1', text: 'A &lt; B &amp; C', kind: 'heading', level: 2 },
      { id: 's2', text: '<1>Go</1> on<2/><3/> now', tags: { 1: ['link'], 2: ['break'], 3: ['object'] } },
    ]);
    expect(sent.source).to.equal('A < B & C\n\nGo on\n now');
  });

  it('fall back to plain text when tags are broken, and warn only if formatting is lost', async () => {
    const [kept] = await expectEdit(
      LINKED,
      reply('I have seen the <1>red book and <7>your letter</2>.'),
      LINKED.replace('read', 'seen'),
    );
    expect(kept.warnings).to.eql([]);
    const [lost] = await expectEdit(
      LINKED,
      reply('I have read the <1>red book.'),
      '<p>I have read the <a href="/book">red book</a>.</p>',
    );
    expect(lost.warnings.map(({ code }) => code)).to.eql(['formatting-lost']);
  });

  it('win over the result, and bring their own reasons', async () => {
    const [suggestion] = await expectEdit(
      '<p>Teh end</p>',
      { result: 'Other', reason: 'All', ...reply('The end', 'Typo') },
      '<p>The end</p>',
    );
    expect(suggestion.reason).to.equal('Typo');
  });

  it('are refused as a whole if one was never sent', async () => {
    const element = await editorWith('<p>Teh end</p>');
    const error = await failureOf(
      suggest(element, {
        segments: [
          { id: 's1', text: 'The end' },
          { id: 's9', text: 'More' },
        ],
      }),
    );
    expect(error).to.include({ code: 'invalid-reply' });
    expect(element.aiToolkit.getSuggestions('all')).to.eql([]);
  });
});
