// The three-way merge of tokens, on which `run.ts` builds.

import { isVoid } from '../../html/elements.js';
import { withoutId } from './ids.js';
import { mergeStartTag } from './start-tag.js';
import { changesBetween, isCollapsed, isText, keyOf, renderedName } from './token-diff.js';
import { type Token, isObject } from './tokens.js';

/** A token of the result: a new one, or the index of one in the source. */
export type Item = Token | number;

/** The tokens of the source, of the base rendering, of a later one, and of that in the habits of the source. */
type Versions = Record<'source' | 'base' | 'next' | 'spelt', Token[]>;

/** Stands between two runs that are merged as one text. */
export const BOUNDARY: Token = { kind: 'comment', name: '', html: '\0', text: '', isLetter: false };
export const opens = ({ kind, name, html }: Token) =>
  kind === 'open' && !isVoid(name) && !html.endsWith('/>');
const endTagOf = ({ name, html }: Token): Token => ({
  ...BOUNDARY,
  kind: 'close',
  name,
  html: `</${html.slice(1, name.length + 1)}>`,
});

/**
 * Cuts the items at the boundaries, and makes the tags of each run nest. An end tag is renamed to match its start tag,
 * since a merge can pair the source's `<b>` with CKEditor's `</strong>`. An element that CKEditor dropped is closed at
 * a boundary and opened again after it. Returns `undefined` if the tags overlap.
 */
export function nested(items: Item[], source: Token[], mends = true): Item[][] | undefined {
  const runs: Item[][] = [[]];
  const open: Token[] = [];
  for (let item of items) {
    const token = typeof item === 'number' ? source[item]! : item;
    if (token === BOUNDARY) {
      runs.at(-1)!.push(...open.map(endTagOf).reverse());
      runs.push(open.map((start) => ({ ...start, html: withoutId(start.html) })));
      continue;
    }
    if (mends && opens(token)) open.push(token);
    const start = mends && token.kind === 'close' ? open.pop() : token;
    if (!start || renderedName(start) !== renderedName(token)) return undefined;
    if (start.name !== token.name) item = endTagOf(start);
    runs.at(-1)!.push(item);
  }
  return open.length ? undefined : runs;
}

/**
 * Applies the differences between two renderings to the tokens of the source. `places` has the index in the source of
 * each token of the base. With `tidies`, the hidden white space around a change is dropped, since it may show now.
 */
export function mergeTokens(
  { source, base, next, spelt }: Versions,
  places: (number | undefined)[],
  tidies: boolean,
) {
  // The indexes of the source tokens to drop, and the items to insert before each index.
  const removed = new Set<number>();
  const added = new Map<number, Item[]>();
  const dropHiddenSpace = (start: number, step: number, passes: (token: Token) => boolean) => {
    for (let at = start; source[at] && passes(source[at]!) && !isObject(source[at]!); at += step)
      if (isCollapsed(source[at])) removed.add(at);
  };
  let isTextOnly = !tidies;

  for (const [from, to, nextFrom, nextTo] of changesBetween(base, next)) {
    const [old, fresh] = [base.slice(from, to), next.slice(nextFrom, nextTo)];
    const own = places.slice(from, to).filter((place) => place !== undefined);
    for (const place of own) {
      removed.add(place);
      // When a space is deleted, the collapsed white space after it must go too, or it would show in its place.
      if (source[place]!.text === ' ')
        dropHiddenSpace(place + 1, 1, (token) => !token.text && token !== BOUNDARY);
    }
    // New tokens go where the replaced ones were, else next to adjoining text, else after the last matched token.
    const after = isText(base[from - 1]) ? places[from - 1] : undefined;
    const beside = own[0] ?? (after === undefined ? (isText(base[to]) ? places[to] : undefined) : after + 1);
    const place = beside ?? (places.slice(0, from).findLast((known) => known !== undefined) ?? -1) + 1;
    isTextOnly &&= beside !== undefined && own.length === old.length && [...old, ...fresh].every(isText);
    if (tidies)
      for (const step of [-1, 1])
        dropHiddenSpace(place + Math.min(step, 0), step, (token) => !token.isLetter);

    const spaces = own.filter((at) => source[at]!.text === ' ');
    const items = fresh.map((token, nth): Item => {
      const written = spelt[nextFrom + nth]!;
      // A space that has come to stand at the edge of a line is still the space of the source.
      if (written.html === ' ' && token.html !== ' ') return spaces.shift() ?? written;
      if (token.kind !== 'open' && token.kind !== 'raw') return written;
      // A tag that the run already has, as when a link is split in two, is spelt as in the source.
      const same =
        source[
          places[base.findIndex((each) => each.kind === token.kind && keyOf(each) === keyOf(token))] ?? -1
        ];
      if (same || token.kind === 'raw') return same ?? written;
      // Any other start tag keeps the spelling of one that it replaces, or from which it was split off.
      let at = old.findIndex(({ kind, name }) => kind === 'open' && name === token.name);
      at = at < 0 ? base.findIndex((each) => opens(each) && withoutId(each.html) === token.html) : from + at;
      const tag = source[places[at] ?? -1];
      return tag
        ? { ...tag, html: mergeStartTag(tag.html, base[at]!.html, token.html, written.html) }
        : written;
    });
    added.set(place, [...(added.get(place) ?? []), ...items]);
  }

  const items: Item[] = [];
  for (let at = 0; at <= source.length; at++) {
    if (added.has(at)) for (const item of added.get(at)!) items.push(item);
    if (source[at] && !removed.has(at)) items.push(at);
  }
  return { items, isTextOnly };
}

/**
 * Takes all start and end tags from the later rendering, and only the text, objects and comments from the source. It
 * serves where the tags of the two have little in common, as when CKEditor has made one `<span>` of three nested ones.
 */
export function withRenderedTags(
  { source, base, next, spelt }: Versions,
  places: (number | undefined)[],
): Item[] {
  const items: Item[] = [];
  let [inSource, inBase, inNext] = [0, 0, 0];
  const addCommentsBefore = (end: number) => {
    for (; inSource < end; inSource++)
      if (source[inSource]!.kind === 'comment' && source[inSource] !== BOUNDARY) items.push(inSource);
  };
  for (const [from, to, , nextTo] of [...changesBetween(base, next), [base.length, 0, 0, 0] as const]) {
    for (; inBase < from; inBase++, inNext++) {
      const [place, token] = [places[inBase], spelt[inNext]!];
      const isKept = place !== undefined && !opens(token) && token.kind !== 'close';
      if (isKept) addCommentsBefore(place);
      items.push(isKept ? place : token);
    }
    for (inBase = to; inNext < nextTo; inNext++) items.push(spelt[inNext]!);
  }
  addCommentsBefore(source.length);
  return items;
}
