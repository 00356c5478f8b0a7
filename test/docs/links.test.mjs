import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { marked } from 'marked';

const PAGES = readdirSync('docs', { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));

function tokensIn(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(page, 'utf8')), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

/** The anchors that GitHub gives the headings of a page. */
const anchorsIn = (page) =>
  tokensIn(page, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const relativeLinksIn = (page) =>
  tokensIn(page, 'link', 'image')
    .filter(({ href }) => !URL.canParse(href))
    .map(({ href }) => {
      const [path, anchor] = href.split('#');
      return { page, href, anchor, target: path ? join(dirname(page), path) : page };
    });

test('every relative link in the README and the manual leads to a file and a heading that exist', () => {
  const links = ['README.md', ...PAGES].flatMap(relativeLinksIn);
  assert.ok(links.length > 100);
  const anchors = new Map(['README.md', ...PAGES].map((page) => [page, anchorsIn(page)]));
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchors.get(target)?.includes(anchor)),
  );
  assert.deepEqual(
    broken.map(({ page, href }) => `${page}: ${href}`),
    [],
  );
});

test('the README links to every page of the manual', () => {
  const linked = relativeLinksIn('README.md').map(({ target }) => target);
  assert.deepEqual(
    PAGES.filter((page) => !linked.includes(page)),
    [],
  );
});
