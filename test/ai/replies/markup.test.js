import { expect } from '@open-wc/testing';
import { INSTRUCTION, MARKUP_CASES, REFUSED_MARKUP } from '../../replies/markup-cases.mjs';
import { all, editorWith, failureOf, load, statuses, suggest } from '../../support/editor.js';

const instruct = (element, reply) => suggest(element, reply, 'rewrite', { prompt: INSTRUCTION });

for (const [group, cases] of Object.entries(MARKUP_CASES)) {
  it(`in the editor: ${group}`, async () => {
    const element = await editorWith();
    const [actual, wanted] = [{}, {}];
    for (const [name, [before, reply, after, expected]] of Object.entries(cases)) {
      const source = await load(element, before);
      const made = await instruct(element, reply);
      const isDrawn = made.every(({ id }) => all(element, `.ck-content [data-suggestion="${id}"]`).length);
      const pending = element.value;
      element.aiToolkit.acceptAll();
      const accepted = element.value;
      element.editor.execute('undo');
      const summaries = Array.isArray(expected) ? made.map(({ summary }) => summary) : made.length;
      actual[name] = [isDrawn, pending, accepted, element.value, summaries];
      wanted[name] = [true, source, after, source, expected];
    }
    expect(actual).to.eql(wanted);
  }).timeout(120_000);
}

it('a reply with bad markup is refused whole, and says why', async () => {
  const element = await editorWith();
  for (const [name, [html, reply, message]] of Object.entries(REFUSED_MARKUP)) {
    const source = await load(element, html);
    const error = await failureOf(instruct(element, reply));
    expect([error.code, statuses(element), element.value], name).to.eql(['invalid-reply', [], source]);
    expect(error.message).to.match(message);
  }
}).timeout(60_000);

it('a picture at the start counts as selected only once the writer has selected it', async () => {
  const element = await editorWith('<figure class="image"><img src="/a.png" alt="A"></figure><p>One</p>');
  const seen = [];
  element.aiToolkitResolver = ({ images }) => {
    seen.push(images[0].selected);
    return { message: 'Read.' };
  };
  const { model } = element.editor;
  await element.aiToolkit.chat.sendMessage({ message: 'Is it too long?' });
  model.change((writer) => writer.setSelection(model.document.getRoot().getChild(0), 'on'));
  await element.aiToolkit.chat.sendMessage({ message: 'Is it too long?' });
  expect(seen).to.eql([undefined, true]);
});

describe('in a WordPress post', () => {
  const block = (name, html, settings = '') => `<!-- wp:${name}${settings} -->${html}<!-- /wp:${name} -->`;
  const paragraph = (text) => block('paragraph', `<p>${text}</p>`);
  const group = (text) =>
    block('group', `<div class="wp-block-group pink">${paragraph(text)}</div>`, ' {"c":"pink"}');
  const setting = (id, html) => ({ operations: [{ type: 'set-html', segments: [id], html }] });

  it('a group keeps its settings, also if the reply leaves out the editor’s marks', async () => {
    const element = await editorWith(group('Bring cash.'));
    const error = await failureOf(
      instruct(element, setting('w1', '<div class="wp-block-group blue"><p>Bring cash.</p></div>')),
    );
    expect(error.message).to.match(/settings of a WordPress block/);
    await instruct(element, setting('w1', '<div class="wp-block-group pink"><p>Bring coins.</p></div>'));
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(group('Bring coins.'));
  });

  it('a table keeps its footer when cells are merged', async () => {
    const table = (row) =>
      block(
        'table',
        `<figure class="wp-block-table is-style-stripes"><table><tbody><tr>${row}</tr><tr><td>C</td><td>D</td></tr></tbody><tfoot><tr><td>E</td><td>F</td></tr></tfoot></table></figure>`,
      );
    const element = await editorWith(table('<td>A</td><td></td>'));
    await instruct(element, ({ tables: [{ html }] }) =>
      setting('s1', html.replace('<td>A</td><td>&nbsp;</td>', '<td colspan="2">A</td>')),
    );
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(table('<td colspan="2">A</td>'));
  });
});
