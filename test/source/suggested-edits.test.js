import { expect } from '@open-wc/testing';
import { op } from '../replies/structure-cases.mjs';
import {
  caretAt,
  editorWith,
  expectEditIn,
  load,
  press,
  replacing,
  suggest,
  type,
} from '../support/editor.js';
import { shown } from './support.js';

const [FIRST, SECOND] = ['<ol><li>First item</li></ol>', '<ol class=b><li>Second item</li></ol>'];

describe('accepted suggestions', () => {
  it('leave the attributes in their order', async () => {
    const html = '<p>[foo] <a href="/u" title="t">bar</a></p>';
    const element = await editorWith(html);
    await suggest(element, replacing(['bar', 'zebra']));
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(html.replace('bar', 'zebra'));
  });

  it('double no id, and keep two lists apart', async () => {
    const element = await editorWith();
    const accept = async (html, reply) => {
      await load(element, html);
      await suggest(element, reply);
      element.aiToolkit.acceptAll();
      return element.value;
    };
    const split = await accept('<p id="x">One thing. Two caf&eacute;s.</p>', replacing([' Two', '\n\nTwo']));
    expect(split).to.match(/^<p id="x">One thing. ?<\/p><p>Two caf&eacute;s.<\/p>$/);
    expect(shown(element).split('id="x"')).to.have.length(2);
    const removal = ({ segments }) => ({ segments: [{ id: segments[1].id, text: '' }] });
    expect(await accept(`${FIRST}<p>Between</p>${SECOND}`, removal)).to.equal(FIRST + SECOND);
  });

  it('change only their own blocks in XHTML', async () => {
    const [title, one, two] = [
      `<h2 class='t'><a id="t"/>The&#160;title</h2>`,
      `<p id='one'>Caf&#233; <em>one</em>.<br/>More.</p>`,
      `<p>If {{ n > 5 }}, <b>two</b>.</p>`,
    ];
    const table = (more) => `<table><tr id="r"><td>Cell</td><td/></tr>${more}</table>`;
    const all = (...blocks) => `<div>\n  ${blocks.join('\n  ')}\n</div>`;
    const element = await editorWith();
    for (const [reply, ...blocks] of [
      [op('move-blocks', { segments: ['s3'], before: 's1' }), two, title, one, table('')],
      [op('remove-blocks', { segments: ['s2'] }), title, two, table('')],
      [
        op('set-block', { segments: ['s1'], as: 'heading', level: 3 }),
        title.replaceAll('h2', 'h3'),
        one,
        two,
        table(''),
      ],
      [
        op('set-block', { segments: ['s3'], as: 'quote' }),
        title,
        one,
        `<blockquote>${two}</blockquote>`,
        table(''),
      ],
      [
        op('insert-row', { after: 's4', cells: ['New', ''] }),
        title,
        one,
        two,
        table('<tr><td>New</td><td>&#160;</td></tr>'),
      ],
      [{ insertions: [{ after: 's2', text: '---' }] }, title, one, '<hr/>', two, table('')],
      [replacing(['5 }}', '6 }}']), title, one, two.replace('5', '6'), table('')],
    ]) {
      await load(element, all(title, one, two, table('')));
      await expectEditIn(element, reply, all(...blocks));
    }
  });

  it('keep two lists apart when a picture or a table between them goes, or a paragraph moves away', async () => {
    const element = await editorWith();
    for (const [between, reply, rest] of [
      ['<figure class="image"><img src="data:,"></figure>', op('remove-blocks', { segments: ['i1'] }), ''],
      ['<table><tr><td>Cell</td></tr></table>', op('remove-row', { segment: 's2' }), ''],
      ['<P>Between</P>', op('move-blocks', { segments: ['s2'], after: 's4' }), '<P>Between</P>'],
    ]) {
      await load(element, `${FIRST}${between}${SECOND}<p>End</p>`);
      await expectEditIn(element, reply, `${FIRST}${SECOND}<p>End</p>${rest}`);
    }
  });

  it('bring no script or frame in a template tag', async () => {
    const element = await editorWith();
    for (const words of ['{{ a<iframe src=/f }}', '{% a<b onclick=y %}', '{{ "<script>y</script>" }}']) {
      await load(element, '<p>Some words here.</p><p>End</p>');
      await suggest(element, replacing(['words', words]));
      element.aiToolkit.acceptAll();
      const { body } = new DOMParser().parseFromString(element.value, 'text/html');
      expect(element.value).to.match(/\{[{%] /);
      expect(body.querySelectorAll(':not(p), [onclick]'), element.value).to.have.length(0);
    }
  });
});

describe('edits in suggest mode', () => {
  const suggesting = (html) => editorWith(html, { editMode: 'suggest', userName: 'Reviewer' });
  const summaries = ({ review }) => review.getSuggestions().map(({ summary }) => summary);

  it('keep two lists apart, and say nothing of it', async () => {
    const element = await suggesting(`${FIRST}<p>x</p>${SECOND}`);
    caretAt(element, 'x');
    await press('Backspace');
    await press('Backspace');
    expect(summaries(element)).to.eql([undefined]);
    element.review.acceptAll();
    expect(element.value).to.equal(FIRST + SECOND);
  });

  it('put a paragraph between two lists', async () => {
    const element = await suggesting(FIRST + SECOND);
    caretAt(element, 'First item');
    await press('Enter');
    await press('Enter');
    await type('x');
    expect(summaries(element)).to.eql([undefined]);
    element.review.acceptAll();
    expect(element.value).to.equal(`${FIRST}<p>x</p>${SECOND}`);
  });

  it('reach a second list', async () => {
    const element = await suggesting(FIRST + SECOND);
    caretAt(element, 'Second item');
    await press('Enter');
    await type('x');
    element.review.acceptAll();
    expect(element.value).to.equal(FIRST + SECOND.replace('</ol>', '<li>x</li></ol>'));
  });
});
