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
