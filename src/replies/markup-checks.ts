// Checks that new HTML for some blocks keeps what its author was not shown, or did not name. The readers of a model's
// text (`src/prompts`), the MCP server and the `set-html` operation share these checks.

import { JOINING } from '../edits/document/block.js';
import { SOURCE_BLOCK_TAGS } from '../html/blocks.js';
import { parseStyle } from '../html/style.js';
import { piecesOf, withAttributes } from '../html/tokenizer.js';

/** The tags and attributes that the fields of a request describe, so that a model knows of them without any HTML. */
const DESCRIBED_TAG =
  /^(?:p|h\d|[ou]l|li|a|strong|i|u|s|code|sub|sup|br|pre|figure|figcaption|table|thead|tbody|t[rhd]|d[td]|summary)$/;
const DESCRIBED_ATTRIBUTE =
  /^(?:(?:href|alt|colspan|rowspan)=|aspect-ratio:|class="(?:table|image|language-.*)")/;

/** A word, or one character of a script without spaces. */
const WORD = new RegExp(`(?:${JOINING.source})+|\\p{L}`, 'gu');

/** The words of some HTML. If it has none, its symbols count as its words. */
function wordsOf(html: string): string[] {
  const pieces = piecesOf(html).map(({ kind, name, html }) =>
    kind === 'text' ? html : name === 'br' || SOURCE_BLOCK_TAGS.includes(name) ? '\n' : '',
  );
  const lines = pieces
    .join('')
    .replace(/&nbsp;|\ufffc/g, ' ')
    .replace(/&#?\w+;/g, '&')
    .split('\n');
  return lines.flatMap((line) => line.match(WORD) ?? line.match(/\S/gu) ?? []);
}

/** Returns a function that uses up one occurrence of an item, and says whether there was one. */
function supplyOf(items: string[]): (item: string) => boolean {
  const left = new Map<string, number>();
  for (const item of items) left.set(item, (left.get(item) ?? 0) + 1);
  return (item) => left.set(item, (left.get(item) ?? 0) - 1).get(item)! >= 0;
}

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
  const all = markupIn(html);
  const [takeWord, takeMarkup, written] = [supplyOf(wordsOf(html)), supplyOf(all), new Set(all)];
  for (const { id, markup = '', words = '' } of kept) {
    const word = wordsOf(words).find((each) => !takeWord(each));
    if (word) return `the word “${word}” of "${id}"`;
    // Neighbouring list items each repeat the attributes of their list, so only elements and addresses are counted.
    const lost = markupIn(markup).find(
      (each) => !(/^<|^src=/.test(each) ? takeMarkup(each) : written.has(each)),
    );
    if (lost) return `${lost.slice(0, 100)} of "${id}"`;
  }
  return undefined;
}

export const hasSubList = (html: string) => /<li\b(?:(?!<\/li>)[^]){0,5000}?<[ou]l\b/i.test(html);

export const hasTable = (html: string) => /<table[\s>]/i.test(html);

/** Rows and cells cannot be read without their table. */
export const isTablePart = (html: string) => /^\s*<(?:t[rhd]|thead|tbody|tfoot|caption)[\s>]/i.test(html);

export const PART_OF_TABLE = 'has only a part of a table. A cell stands for its whole table';
