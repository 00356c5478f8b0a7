// Checks that new HTML for some blocks keeps what its author was not shown, or did not name. The readers of a model's
// text (`src/prompts`), the MCP server and the `set-html` operation share these checks.

import { parseStyle } from '../html/style.js';
import { piecesOf, withAttributes } from '../html/tokenizer.js';

/** The tags and attributes that the fields of a request describe, so that a model knows of them without any HTML. */
const DESCRIBED_TAG =
  /^(?:p|h\d|[ou]l|li|a|strong|i|u|s|code|sub|sup|br|pre|figure|figcaption|table|thead|tbody|t[rhd]|d[td]|summary)$/;
const DESCRIBED_ATTRIBUTE = /^(?:href|alt|colspan|rowspan|class="(?:table|image|language-.*)")/;

const wordsIn = (text: string) => text.replace(/&#?\w+;/g, ' ').match(/[\p{L}\p{N}]+/gu) ?? [];

/** The words of some HTML. Inline tags can stand within a word, so tags divide nothing and all spaces are dropped. */
const lettersOf = (html: string) =>
  wordsIn(
    piecesOf(html)
      .flatMap(({ kind, html }) => (kind === 'text' ? html : []))
      .join(''),
  ).join('');

const wordsOf = (html: string) =>
  piecesOf(html).flatMap(({ kind, html }) => (kind === 'text' ? wordsIn(html) : []));

/** Lists the tags, attributes, classes and CSS declarations of some HTML that a request does not describe. */
function markupIn(html: string): string[] {
  return piecesOf(html).flatMap(({ kind, name: tag, html: source }) => {
    if (kind !== 'open' && kind !== 'raw') return [];
    const found = DESCRIBED_TAG.test(tag) ? [] : [`<${tag}>`];
    withAttributes(kind === 'raw' ? source.slice(0, source.indexOf('>') + 1) : source, ({ name, value }) => {
      if (name === 'style')
        found.push(...Object.entries(parseStyle(value)).map((each) => each.join(':').replace(/\s/g, '')));
      else
        found.push(...(name === 'class' ? value.split(/\s+/) : [value]).map((each) => `${name}="${each}"`));
    });
    return found.filter((each) => !DESCRIBED_ATTRIBUTE.test(each));
  });
}

/** Something in the range that new HTML replaces, of which the HTML must keep a part. */
export interface Kept {
  id: string;
  /** The HTML whose markup must stay. */
  markup?: string;
  /** The HTML or escaped text whose words must stay. */
  words?: string;
}

/** Describes the first of the things that `html` would drop, or returns undefined if it keeps them all. */
export function firstDropped(kept: Kept[], html: string): string | undefined {
  const [left, letters] = [new Map<string, number>(), lettersOf(html)];
  for (const each of markupIn(html)) left.set(each, (left.get(each) ?? 0) + 1);
  for (const { id, markup = '', words = '' } of kept) {
    const word = wordsOf(words).find((each) => !letters.includes(each));
    if (word) return `the word “${word}” of "${id}"`;
    // Neighbouring list items each repeat the attributes of their list, so only elements and addresses are counted.
    const lost = markupIn(markup).find((each) => {
      const count = left.get(each) ?? 0;
      if (/^<|^src=/.test(each)) left.set(each, count - 1);
      return count < 1;
    });
    if (lost) return `${lost.slice(0, 100)} of "${id}"`;
  }
  return undefined;
}

export const hasTable = (html: string) => /<table[\s>]/i.test(html);

/** Rows and cells cannot be read without their table. */
export const isTablePart = (html: string) => /^\s*<(?:t[rhd]|thead|tbody|tfoot|caption)[\s>]/i.test(html);

export const PART_OF_TABLE = 'has only a part of a table. A cell stands for its whole table';
