import { expect } from '@open-wc/testing';
import { IMAGE, PLAIN_REPLIES, table } from '../../replies/cases.mjs';
import { editorWith, expectEdit, replacing, suggest } from '../../support/editor.js';

describe('a plain reply', () => {
  for (const [name, edit] of Object.entries(PLAIN_REPLIES)) it(name, () => expectEdit(...edit));

  it('changes only the typo in a heading, an italic link, a half-underlined word and a table', async () => {
    const document = (typo) =>
      `<h2 id="top">A ${typo} title</h2><p class="lead"><a href="/x"><i>See ${typo} link</i></a>, <u>under</u>lined.</p>${table('Kept', `One ${typo} cell`)}`;
    const suggestions = await expectEdit(document('gret'), replacing(['gret', 'great']), document('great'));
    expect(suggestions.map(({ original, text }) => [original, text])).to.eql(
      Array(3).fill(['gret', 'great']),
    );
  });

  it('gives no suggestion when it equals the source', async () => {
    const element = await editorWith(
      `<p>One&nbsp;two<br>&nbsp;three ${IMAGE} &lt;b&gt; **four**</p>${table('a', 'a')}`,
    );
    expect(await suggest(element, ({ source }) => source)).to.eql([]);
    expect(
      await suggest(
        element,
        ({ source }) => `${source.replaceAll('\n', '\r\n').replaceAll('\u00a0', ' ')}\n`,
      ),
    ).to.eql([]);
  });

  it('shows a word of several runs whole, but touches only the letters that differ', async () => {
    const [suggestion] = await expectEdit(
      '<p>Use <i>name</i>_<strong>verison</strong> here.</p>',
      'Use name_version here.',
      '<p>Use <i>name</i>_<strong>version</strong> here.</p>',
    );
    expect(suggestion).to.include({ original: 'name_verison', text: 'name_version' });
  });

  it('keeps an inline image, even where all the words around it go', async () => {
    await expectEdit(
      `<p>Old words ${IMAGE} go away</p>`,
      'Fresh text comes here',
      `<p>Fresh text ${IMAGE} comes here</p>`,
    );
    await expectEdit(
      `<p>This paragraph stays as it is.</p><p>Gone ${IMAGE}</p>`,
      'This paragraph stays as it is.',
      `<p>This paragraph stays as it is.</p><p>${IMAGE}</p>`,
    );
  });

  it('puts a short reply in the prose, never in cells, and makes emptying the table a decision of its own', async () => {
    const cells = table('Rain barrels', '240', 'Wind screens', '380');
    const element = await editorWith(
      `<h2>Plan</h2><p>Old intro paragraph with several words.</p>${cells}<p>Bye</p>`,
    );
    const suggestions = await suggest(element, 'We ask for a second year of funding.');
    element.aiToolkit.rejectSuggestion(suggestions.find(({ original }) => original.includes('240')).id);
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(`<p>We ask for a second year of funding.</p>${cells}`);
  });

  it('finds words in scripts without spaces, and keeps emoji whole', async () => {
    const [chinese] = await expectEdit(
      '<p>我今天很<strong>高兴</strong>见到你的朋友</p>',
      '我明天很高兴见到你的朋友',
      '<p>我明天很<strong>高兴</strong>见到你的朋友</p>',
    );
    expect(chinese.original).to.equal('今天');
    await expectEdit('<p>We are 👩‍👩‍👧 now</p>', 'We are 👩‍👩‍👦 now', '<p>We are 👩‍👩‍👦 now</p>');
  });

  it('leaves code blocks out unless they are selected', async () => {
    const code = (text) => `<p>teh text</p><pre><code class="language-plaintext">${text}</code></pre>`;
    await expectEdit(code('teh = 1'), replacing(['teh', 'the']), code('teh = 1').replace('teh', 'the'));
    await expectEdit(code('«a  = *1*\nb = 2»'), '```js\na = *1*\nb = 3\n```', code('a = *1*\nb = 3'));
  });

  it('makes one suggestion of nearby changes, and of a block that is mostly rewritten', async () => {
    const element = await editorWith(
      '<p>Thsi iz a long and mostly sound sentense.</p><p>Some old words stand here.</p>',
    );
    const found = await suggest(
      element,
      'This is a long and mostly sound sentence.\n\nEntirely other words go there.',
    );
    expect(found.map(({ original }) => original)).to.eql([
      'Thsi iz',
      'sentense',
      'Some old words stand here',
    ]);
  });

  it('warns when it drops the words of a link', async () => {
    const [suggestion] = await expectEdit(
      '<p>Read it all <a href="/x">right here</a> with great care.</p>',
      'Read it all with great care.',
      '<p>Read it all with great care.</p>',
    );
    expect(suggestion.warnings.map(({ code }) => code)).to.eql(['formatting-lost']);
  });
});
