import { diffChars } from 'diff';
import { escapeText, untaggedText } from '../../edits/document/tags.js';
import { NEW_LINE_TAGS, WORD_GAP_TAGS } from '../../html/blocks.js';
import { decodeEntities } from '../../html/parse.js';

export type Clean = (text: string) => Promise<string>;

/** Bounds the cost of putting tags back. */
const MOST_CHANGES = 2000;
/** Matches an empty numbered tag such as `<2/>`, or an HTML tag that separates words. */
const SEPARATES_WORDS = new RegExp(
  `^<(?:\\d+/|/?(?:${[...NEW_LINE_TAGS, ...WORD_GAP_TAGS].join('|')})\\b)`,
  'i',
);

interface Tag {
  raw: string;
  /** Its offset in the words. */
  at: number;
  /** It stands for a space there. */
  isGap: boolean;
}

/** How a kind of markup is taken apart and put together. */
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
  // Left to itself, the diff would pair a space after the last match with one inside it.
  let shared = 0;
  while (shared < Math.min(old.length, next.length) && old.at(-shared - 1) === next.at(-shared - 1)) shared++;
  const [from, to] = [old.slice(0, old.length - shared), next.slice(0, next.length - shared)];
  const changes = diffChars(from, to, { maxEditLength: MOST_CHANGES }) ?? [
    change(from, { removed: true }),
    change(to, { added: true }),
  ];
  return [...changes, change(old.slice(from.length))];
}

/** Filters text as a person reads it, so that a tag in the middle of a match does not hide it. Every tag is kept. */
export async function cleanAcrossTags(markup: string, syntax: Syntax, clean: Clean): Promise<string> {
  const { words, tags } = takeApart(markup, syntax);
  const cleaned = await clean(words);
  // An address in a link is text too.
  const raws = await Promise.all(tags.map(async ({ raw }) => (raw.includes('=') ? clean(raw) : raw)));
  if (cleaned === words && raws.every((raw, index) => raw === tags[index]!.raw)) return markup;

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
