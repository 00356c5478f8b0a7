import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { itemsOf } from '../../../src/prompts/view-items.ts';
import { messyBlocks, shown } from '../../source/support.js';
import { suggest } from '../../support/editor.js';
import { check, documents } from '../../support/random-documents.mjs';
import { contentOf, edited, hiddenEditors, open, steps } from '../../versions/support.js';

const anyDocument = fc.oneof(
  messyBlocks(false).map((blocks) => blocks.join('\n')),
  documents(1, 6),
);

/** Has a model give this HTML for everything in the document. */
const rewrite = (element, html) =>
  suggest(
    element,
    (request) => {
      const segments = [...itemsOf(request), ...request.wrappers].map(({ id }) => id);
      return { operations: [{ type: 'set-html', segments, html }] };
    },
    'rewrite',
    { prompt: 'Do it.', scope: 'document' },
  );

it('HTML that repeats a document suggests nothing, and that of an edited one gives it in any order', async () => {
  const [element, other] = await hiddenEditors(2, { aiToolkitEnabled: true });
  let made = 0;
  await check(20, anyDocument, steps(4), fc.nat(), async (html, commands, first) => {
    await open(element, html);
    expect(await rewrite(element, shown(element))).to.eql([]);

    await open(other, await edited(other, html, commands));
    fc.pre(/\w/.test(shown(other).replace(/<[^>]*>|&nbsp;/g, '')));
    const suggestions = await rewrite(element, shown(other));
    expect(element.value).to.equal(html);
    for (const at of suggestions.keys())
      element.review.acceptSuggestion(suggestions[(at + first) % suggestions.length].id);
    expect(contentOf(element)).to.equal(contentOf(other));
    made += suggestions.length;
  });
  expect(made).to.be.above(5);
}).timeout(180_000);
