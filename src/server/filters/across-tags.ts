// Applies a filter to text that contains tags: it takes the tags out, filters the plain text, and puts the
// tags back.

import { diffChars } from 'diff';
import { untaggedText } from '../../edits/document/tags.js';
import { NEW_LINE_TAGS, WORD_GAP_TAGS } from '../../html/blocks.js';
import { decodeEntities } from '../../html/parse.js';
import { escapeText } from '../../html/serialise.js';

/** Runs a text through the response filters. */
export type Clean = (text: string) => Promise<string>;

/**
 * The largest edit distance for which the original and the filtered text are diffed, which bounds the time. Beyond it,
 * everything before their common ending counts as replaced.
 */
const MOST_CHANGES = 2000;
/** Matches an empty numbered tag such as `<2/>`, or an HTML tag that separates words. */
const SEPARATES_WORDS = new RegExp(
  `^<(?:\\d+/|/?(?:${[...NEW_LINE_TAGS, ...WORD_GAP_TAGS].join('|')})\\b)`,
  'i',
);

interface Tag {
  raw: string;
  /** The tag's offset in the plain text. */
  at: number;
  /** The tag separates words, so the plain text has a space in its place. */
  isGap: boolean;
}

/**
 * A kind of markup: a pattern that captures one tag, and a function that decodes the entities in the text
 * between tags.
 */
interface Syntax {
  tag: RegExp;
  decode: (text: string) => string;
}

export const SEGMENT: Syntax = {
  tag: /(<\/?\d+\/?>)/,
  decode: (text) => untaggedText([{ text }]),
};

export const HTML: Syntax = {
  tag: /(<\/?[a-z][^<>]*>)/i,
  decode: (text) => text.replace(/&#?\w+;/g, decodeEntities),
};

function takeApart(markup: string, { tag, decode }: Syntax): { words: string; tags: Tag[] } {
  let words = '';
  const tags: Tag[] = [];
  markup.split(tag).forEach((raw, index) => {
    const isGap = SEPARATES_WORDS.test(raw);
    if (index % 2) tags.push({ raw, at: words.length, isGap });
    if (index % 2 === 0) words += decode(raw);
    else if (isGap) words += ' ';
  });
  return { words, tags };
}

function changesBetween(old: string, next: string) {
  const change = (value: string, side = {}) => ({ value, added: false, removed: false, ...side });
  // The common ending is left out of the diff. Otherwise the diff could pair a space after the last replaced text with
  // a space inside it.
  let shared = 0;
  while (shared < Math.min(old.length, next.length) && old.at(-shared - 1) === next.at(-shared - 1)) shared++;
  const [from, to] = [old.slice(0, old.length - shared), next.slice(0, next.length - shared)];
  const changes = diffChars(from, to, { maxEditLength: MOST_CHANGES }) ?? [
    change(from, { removed: true }),
    change(to, { added: true }),
  ];
  return [...changes, change(old.slice(from.length))];
}

/**
 * Filters the text as a person would read it, without its tags, so that a tag in the middle of a match cannot
 * hide the match. Every tag is kept.
 */
export async function cleanAcrossTags(markup: string, syntax: Syntax, clean: Clean): Promise<string> {
  const { words, tags } = takeApart(markup, syntax);
  const cleaned = await clean(words);
  // Tags with attributes are filtered too, because a link's address can hold what the filter looks for.
  const raws = await Promise.all(tags.map(async ({ raw }) => (raw.includes('=') ? clean(raw) : raw)));
  if (cleaned === words && raws.every((raw, index) => raw === tags[index]!.raw)) return markup;

  // The tags are put back by walking the diff. `at` is the offset in the unfiltered text, and `next` is the
  // index of the next tag.
  let written = '';
  let [at, next] = [0, 0];
  for (const { value, added, removed } of changesBetween(words, cleaned)) {
    const end = added ? at : at + value.length;
    if (added) written += escapeText(value);
    for (; !added && tags[next] && tags[next]!.at < end; next++) {
      if (!removed) written += escapeText(words.slice(at, tags[next]!.at));
      written += raws[next];
      at = tags[next]!.at + Number(tags[next]!.isGap);
    }
    if (!added && !removed) written += escapeText(words.slice(at, end));
    at = end;
  }
  return written + raws.slice(next).join('');
}
