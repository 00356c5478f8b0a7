// Compares the tokens of runs: those of the source with those of its rendering, and those of two renderings.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import { withSortedAttributes } from './start-tag.js';
import type { Token } from './tokens.js';

/** CKEditor renders each of these inline elements under another name: `<b>` as `<strong>`, and so on. */
const RENDERED = new Map(Object.entries({ b: 'strong', em: 'i', del: 's', strike: 's', font: 'span' }));
export const renderedName = ({ name }: { name: string }) => RENDERED.get(name) ?? name;
export const isText = (token?: Token) => token?.kind === 'text';
/** Whether a token is white space that a browser does not show. */
export const isCollapsed = (token?: Token) => isText(token) && !token!.text;
/** What tokens are compared by. The order in which CKEditor writes attributes depends on the history of the text. */
export const keyOf = ({ kind, html }: Token) => (kind === 'open' ? withSortedAttributes(html) : html);

/**
 * For each token of the base rendering, the index of the same token in the source, if there is one. Both have the
 * same letters in the same order, so only the tags and spaces between two letters need matching.
 */
export function placesOf(source: Token[], base: Token[]): (number | undefined)[] {
  const places = new Array<number | undefined>(base.length);
  const kindOf = (token: Token) => (isText(token) ? ' ' : token.kind + renderedName(token));
  for (let [inSource, inBase] = [0, 0]; inBase < base.length; inSource++, inBase++) {
    // Plain ASCII letters share their token objects, so this is the quick path for most characters.
    if (source[inSource] === base[inBase]) {
      places[inBase] = inSource;
      continue;
    }
    const [own, rendered]: [number[], number[]] = [[], []];
    for (; source[inSource] && !source[inSource]!.isLetter; inSource++)
      if (!isCollapsed(source[inSource])) own.push(inSource);
    for (; base[inBase] && !base[inBase]!.isLetter; inBase++) rendered.push(inBase);
    if (base[inBase] && source[inSource]?.text === base[inBase]!.text) places[inBase] = inSource;
    if (!own.length || !rendered.length) continue;
    if (own.length === 1 && rendered.length === 1) {
      if (kindOf(source[own[0]!]!) === kindOf(base[rendered[0]!]!)) places[rendered[0]!] = own[0];
      continue;
    }
    const [a, b] = [own.map((at) => kindOf(source[at]!)), rendered.map((at) => kindOf(base[at]!))];
    const matches = a.join() === b.join() ? a.map((_, at) => [at, at] as const) : commonItems(a, b);
    for (const [inOwn, inRendered] of matches) places[rendered[inRendered]!] = own[inOwn];
  }
  return places;
}

/**
 * Groups the tokens from `from` up to `to` into words for the diff. Each tag and each space is a word of its own.
 * `starts` has the index of each word's first token, and then `to`.
 */
function wordsOf(tokens: Token[], from: number, to: number) {
  const [words, starts]: [string[], number[]] = [[], []];
  for (let at = from; at < to; at++) {
    if (at > from && tokens[at]!.isLetter && tokens[at - 1]!.isLetter)
      words[words.length - 1] += tokens[at]!.html;
    else starts[words.push(keyOf(tokens[at]!)) - 1] = at;
  }
  return { words, starts: [...starts, to] };
}

/**
 * The tokens from `from` up to `to` in the base rendering became those from `nextFrom` up to `nextTo` in the later
 * one.
 */
type ChangedRange = [from: number, to: number, nextFrom: number, nextTo: number];

/**
 * The ranges in which two renderings differ. They are found word by word, then trimmed to the differing characters.
 */
export function changesBetween(base: Token[], next: Token[]): ChangedRange[] {
  const trimmed = ([from, to, nextFrom, nextTo]: ChangedRange): ChangedRange => {
    const isSame = (a: number, b: number) =>
      from < to &&
      nextFrom < nextTo &&
      (base[a]!.html === next[b]!.html || keyOf(base[a]!) === keyOf(next[b]!));
    while (isSame(from, nextFrom)) [from, nextFrom] = [from + 1, nextFrom + 1];
    while (isSame(to - 1, nextTo - 1)) [to, nextTo] = [to - 1, nextTo - 1];
    return [from, to, nextFrom, nextTo];
  };
  const [from, to, nextFrom, nextTo] = trimmed([0, base.length, 0, next.length]);
  const [a, b] = [wordsOf(base, from, to), wordsOf(next, nextFrom, nextTo)];
  const matches = from < to && nextFrom < nextTo ? commonItems(a.words, b.words) : [];
  return gapsAround(matches, a.words.length, b.words.length)
    .filter((gap) => gap.oldFrom < gap.oldTo || gap.newFrom < gap.newTo)
    .map((gap) =>
      trimmed([a.starts[gap.oldFrom]!, a.starts[gap.oldTo]!, b.starts[gap.newFrom]!, b.starts[gap.newTo]!]),
    );
}
