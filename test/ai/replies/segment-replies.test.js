import { expect } from '@open-wc/testing';
import { editorWith, expectEdit, failureOf, suggest } from '../../support/editor.js';

const IMAGE = '<img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=" alt="dot">';
const LINKED = '<p>I have read the <a href="/book">red book</a> and <a href="/letter">your letter</a>.</p>';
const reply = (text, reason) => ({ segments: [{ id: 's1', text, reason }] });

describe('segments', () => {
  it('are sent as numbered tags, with no address or attribute', async () => {
    const element = await editorWith(
      `<h2 id="secret">A &lt; B &amp; C</h2><p><a href="/secret">Go</a> on<br>${IMAGE} now</p>`,
    );
    let sent;
    await suggest(element, (request) => ((sent = request), { segments: [] }));
    expect(sent.segments).to.eql([
      { id: 's1', text: 'A &lt; B &amp; C' },
      { id: 's2', text: '<1>Go</1> on<2/><3/> now' },
    ]);
    expect(sent.source).to.equal('A < B & C\n\nGo on\n now');
  });

  it('keep each link on the right words when a translation reorders them', () =>
    expectEdit(
      LINKED,
      reply('Ich habe <2>deinen Brief</2> und das <1>rote Buch</1> gelesen.'),
      '<p>Ich habe <a href="/letter">deinen Brief</a> und das <a href="/book">rote Buch</a> gelesen.</p>',
      'translate',
    ));

  it('move an inline object with its tag', () =>
    expectEdit(
      `<p>Press ${IMAGE} to go on</p>`,
      reply('Zum Fortfahren <1/> drücken'),
      `<p>Zum Fortfahren ${IMAGE} drücken</p>`,
    ));

  it('keep an object whose tag is left out', () =>
    expectEdit(
      `<p>Press ${IMAGE} to go on now</p>`,
      reply('Press to go on soon'),
      `<p>Press ${IMAGE} to go on soon</p>`,
    ));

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

  it('are text, whatever they hold', () =>
    expectEdit(
      '<p>Use x</p>',
      reply('Use &lt;b&gt; or <script> &amp; **y**'),
      '<p>Use &lt;b&gt; or &lt;script&gt; &amp; **y**</p>',
    ));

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
