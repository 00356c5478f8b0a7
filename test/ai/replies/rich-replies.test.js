import { expect } from '@open-wc/testing';
import { RICH_REPLIES, insert } from '../../replies/cases.mjs';
import { editorWith, expectEdit, pause, suggest } from '../../support/editor.js';

const BEFORE = '<h2>Teh plan</h2><p>See <a href="/x">teh guide</a> and <strong>act</strong>.</p>';
const AFTER = BEFORE.replace('Teh', 'The').replace('teh', 'the');

describe('a wrapped or marked-up reply', () => {
  for (const [name, edit] of Object.entries(RICH_REPLIES)) it(name, () => expectEdit(...edit));

  const replies = {
    'fenced HTML': '```html\n<h2>The plan</h2>\n<p>See the guide and act.</p>\n```',
    'fenced text with CRLF': '```\r\nThe plan\r\n\r\nSee the guide and act.\r\n```\r\n',
    Markdown: '## The plan\n\nSee [the guide](/x) and **act**.',
    'a reasoning block': '<think>\nTwo typos.\n</think>\n\nThe plan\n\nSee the guide and act.',
    'a whole page':
      '<html><head><title>x</title></head><body><div>The plan</div><div>See the guide and act.</div></body></html>',
  };
  for (const [kind, reply] of Object.entries(replies)) {
    it(`leaves no wrapper in the document: ${kind}`, () => expectEdit(BEFORE, reply, AFTER));
  }

  it('runs no script, and turns a remote image into its alt text', async () => {
    const hostile = `<p onclick="window.ran=1" style="background:url(/leak-style)">Hi <a href="javascript:window.ran=1">you</a> <img src="/leak?doc=1" alt="a chart" onerror="window.ran=1"></p><script>window.ran=1</script><iframe src="/leak-frame"></iframe>`;
    await expectEdit('<p>Intro.</p>', insert(hostile), '<p>Intro.</p><p>Hi you a chart</p>');
    await pause(50);
    expect(window.ran).to.equal(undefined);
    expect(performance.getEntriesByType('resource').filter(({ name }) => name.includes('leak'))).to.eql([]);
  });

  it('brings an image from a host that the page has allowed', async () => {
    const element = await editorWith('<p>Intro.</p>', { aiToolkitImageHosts: [location.host] });
    await suggest(element, insert('![Beds](/demo/garden.svg)'));
    element.aiToolkit.acceptAll();
    expect(element.value).to.contain('<img src="/demo/garden.svg" alt="Beds">');
  });
});
