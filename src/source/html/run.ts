// Merges an edit into one run of text and inline markup, character by character, so that the entities, line breaks
// and tags that the writer did not touch keep their spelling.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import { isVoid } from '../../html/elements.js';
import { mergeStartTag } from './start-tag.js';
import { type Decode, type Token, isObject, tokensOf } from './tokens.js';

/** CKEditor renders each of these inline elements under another name: `<b>` as `<strong>`, and so on. */
const RENDERED = new Map(Object.entries({ b: 'strong', em: 'i', del: 's', strike: 's', font: 'span' }));
const renderedName = ({ name }: Token) => RENDERED.get(name) ?? name;
const isText = (token?: Token) => token?.kind === 'text';
/** Whether a token is white space that a browser does not show. */
const isCollapsed = (token?: Token) => isText(token) && !token!.text;
const htmlOf = (tokens: Token[]) => tokens.reduce((html, token) => html + token.html, '');
const textOf = (tokens: Token[]) => tokens.reduce((all, { text }) => all + text, '');

/**
 * For each token of the base rendering, the index of the same token in the source, if there is one. Both have the
 * same letters in the same order, so only the tags and spaces between two letters need matching.
 */
function placesOf(source: Token[], base: Token[]): (number | undefined)[] {
  const places = new Array<number | undefined>(base.length);
  const keyOf = (token: Token) => (isText(token) ? ' ' : token.kind + renderedName(token));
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
    if (source[inSource]?.text === base[inBase]?.text) places[inBase] = inSource;
    if (!own.length || !rendered.length) continue;
    if (own.length === 1 && rendered.length === 1) {
      if (keyOf(source[own[0]!]!) === keyOf(base[rendered[0]!]!)) places[rendered[0]!] = own[0];
      continue;
    }
    const [a, b] = [own.map((at) => keyOf(source[at]!)), rendered.map((at) => keyOf(base[at]!))];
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
    else starts[words.push(tokens[at]!.html) - 1] = at;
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
function changesBetween(base: Token[], next: Token[]): ChangedRange[] {
  const trimmed = ([from, to, nextFrom, nextTo]: ChangedRange): ChangedRange => {
    const isSame = (a: number, b: number) =>
      from < to && nextFrom < nextTo && base[a]!.html === next[b]!.html;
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

/**
 * Renames each end tag to match its start tag, since a merge can pair the source's `<b>` with CKEditor's
 * `</strong>`. Returns `undefined` if the tags do not nest.
 */
function withMatchingEndTags(tokens: Token[]): Token[] | undefined {
  const open: Token[] = [];
  const result = [];
  for (const token of tokens) {
    if (token.kind === 'open' && !isVoid(token.name) && !token.html.endsWith('/>')) open.push(token);
    const start = token.kind === 'close' ? open.pop() : token;
    if (!start || renderedName(start) !== renderedName(token)) return undefined;
    result.push(start.name === token.name ? token : { ...token, html: `</${start.name}>` });
  }
  return open.length ? undefined : result;
}

interface MergedRun {
  html: string;
  /** Whether a browser would show the same text for `html` as for the later rendering. */
  readsRight: boolean;
  /** Whether only text changed, next to existing text, so that the formatting cannot have changed by accident. */
  isTextOnly: boolean;
}

/**
 * Applies the differences between the renderings `before` and `after` to the run as it is `written` in the source.
 * Returns `undefined` if the merged tags would not nest.
 */
export function mergeRun(
  written: string,
  before: string,
  after: string,
  decode: Decode,
  isPreformatted: boolean,
  spell: (html: string) => string,
): MergedRun | undefined {
  const read = (html: string) => tokensOf(html, decode, isPreformatted);
  const [source, base, next] = [read(written), read(before), read(after)];
  const places = placesOf(source, base);
  // The indexes of the source tokens to drop, and the new tokens to insert before each index.
  const removed = new Set<number>();
  const added = new Map<number, Token[]>();
  // A new start tag that the run already has, as when a link is split in two, is spelt as in the source.
  const spelt = (token: Token) =>
    (token.kind === 'open' && source[places[base.findIndex(({ html }) => html === token.html)] ?? -1]) ||
    token;
  const inHabit = (token: Token) => (next.includes(token) ? { ...token, html: spell(token.html) } : token);
  let isTextOnly = true;

  for (const [from, to, nextFrom, nextTo] of changesBetween(base, next)) {
    const [old, fresh] = [base.slice(from, to), next.slice(nextFrom, nextTo)];
    const own = places.slice(from, to).filter((place) => place !== undefined);
    for (const place of own) {
      removed.add(place);
      // When a space is deleted, the collapsed white space after it must go too, or it would show in its place.
      for (let at = place + 1; source[place]!.text === ' ' && source[at] && !source[at]!.text; at++) {
        if (isObject(source[at]!)) break;
        if (isText(source[at])) removed.add(at);
      }
    }
    // New tokens go where the replaced ones were, else next to adjoining text, else after the last matched token.
    const after = isText(base[from - 1]) ? places[from - 1] : undefined;
    const beside = own[0] ?? (after === undefined ? (isText(base[to]) ? places[to] : undefined) : after + 1);
    const place = beside ?? (places.slice(0, from).findLast((known) => known !== undefined) ?? -1) + 1;
    isTextOnly &&= beside !== undefined && own.length === old.length && [...old, ...fresh].every(isText);
    // A start tag that replaces one of the same name keeps the source's spelling for its unchanged attributes.
    const tokens = fresh.map((token) => {
      const at =
        token.kind === 'open'
          ? old.findIndex(({ kind, name }) => kind === 'open' && name === token.name)
          : -1;
      const tag = at < 0 || spelt(token) !== token ? undefined : source[places[from + at] ?? -1];
      return tag
        ? { ...tag, html: mergeStartTag(tag.html, old[at]!.html, token.html) }
        : inHabit(spelt(token));
    });
    added.set(place, [...(added.get(place) ?? []), ...tokens]);
  }

  let merged: Token[] | undefined = [];
  for (let at = 0; at <= source.length; at++) {
    if (added.has(at)) for (const token of added.get(at)!) merged.push(token);
    if (source[at] && !removed.has(at)) merged.push(source[at]!);
  }
  if (!isTextOnly && withMatchingEndTags(source)) merged = withMatchingEndTags(merged);
  if (!merged) return undefined;
  const html = htmlOf(merged);
  // The result is tokenized again, because characters that are now adjacent may form an entity or a tag, or
  // collapse.
  const again = read(html);
  // Collapsed spaces, and start tags with no text after them, can load in surprising ways. If their number has
  // changed, the edit does not count as text only.
  const countFragile = (tokens: Token[]) =>
    tokens.filter((token, at) => isCollapsed(token) || (token.kind === 'open' && !isText(tokens[at + 1])))
      .length;
  const readsRight = textOf(again) === textOf(next) && !(isPreformatted && /^\r?\n/.test(html));
  return { html, readsRight, isTextOnly: isTextOnly && countFragile(again) === countFragile(source) };
}
