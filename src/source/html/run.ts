// Merges an edit into runs of text and inline markup, character by character, so that the entities, line breaks and
// tags that the writer did not touch keep their spelling. Several runs are merged as one text with a boundary between
// them, so a split only adds a boundary, and a join only removes one.

import { sharedEnds } from '../../edits/diff/matching.js';
import type { Part, Splice } from '../patches.js';
import type { SourceNode } from '../tree.js';
import { withPlainEdges } from './edge-spaces.js';
import { inheritedIn, tagsWith } from './inherited-tags.js';
import { isCollapsed, isText, placesOf } from './token-diff.js';
import { BOUNDARY, type Item, mergeTokens, nested, withRenderedTags } from './token-merge.js';
import { type Decode, type Token, tokensOf } from './tokens.js';

/** A run of the source, and its HTML in the base rendering. */
export interface OldRun {
  source: SourceNode;
  rendered: string;
}

export interface MergedRun {
  parts: Part[];
  html: string;
  /** The index of the old run from which this one has its first letter, if it has any of their letters. */
  origin: number | undefined;
  /** Whether a browser would show the same text for `html` as for the later rendering. */
  readsRight: boolean;
  /** Whether only text changed, next to existing text, so that the formatting cannot have changed by accident. */
  isTextOnly: boolean;
}

export interface RunRules {
  decode: Decode;
  spell: (html: string, keepsSpaces: boolean) => string;
  keepsSpaces: boolean;
  /** Whether to give up the source's inline tags at once, and not only if they do not fit. */
  takesTags?: boolean;
}

const joined = <Each>(lists: Each[][], boundary: Each) =>
  lists.length === 1 ? lists[0]! : lists.flatMap((list, at) => (at ? [boundary, ...list] : list));
const textOf = (tokens: Token[]) => tokens.reduce((all, { text }) => all + text, '');

/**
 * Collapsed spaces, and start tags with no text after them, can load in surprising ways. If their number has changed,
 * an edit does not count as text only.
 */
const countFragile = (tokens: Token[]) =>
  tokens.filter((token, at) => isCollapsed(token) || (token.kind === 'open' && !isText(tokens[at + 1])))
    .length;

/**
 * Writes the runs `afters` of a later rendering with as many characters of the `olds` as possible. Returns `undefined`
 * if the merged tags would not nest.
 */
export function mergeRuns(olds: OldRun[], afters: string[], rules: RunRules): MergedRun[] | undefined {
  const { decode, spell, keepsSpaces } = rules;
  const read = (html: string) => tokensOf(html, decode, keepsSpaces);
  const [sources, bases] = [olds.map((old) => read(old.source.html)), olds.map((old) => read(old.rendered))];
  const nexts = afters.map(read);
  const spelts = afters.map((html, at) => {
    const written = spell(html, keepsSpaces);
    return written === html ? nexts[at]! : read(written);
  });
  if (spelts.some(({ length }, at) => length !== nexts[at]!.length)) return undefined;
  const inherited = olds
    .map((old, nth) => (rules.takesTags ? [] : inheritedIn(old.source, sources[nth]!, bases[nth]!)))
    .reduce((shared, keys) => shared.filter((key) => keys.includes(key)));
  if (inherited.length) {
    const [inBases, inNexts] = [bases, nexts].map((runs) => runs.map((run) => tagsWith(inherited, run)));
    const drop = (runs: Token[][], tags: Set<number>[]) =>
      runs.forEach((run, nth) => (runs[nth] = run.filter((_, at) => !tags[nth]!.has(at))));
    drop(bases, inBases!);
    drop(nexts, inNexts!);
    drop(spelts, inNexts!);
  }
  const [source, base] = [joined(sources, BOUNDARY), joined(bases, BOUNDARY)];
  const lists = { source, base, next: joined(nexts, BOUNDARY), spelt: joined(spelts, BOUNDARY) };

  // For each token of the base, its index in `source`. For each token of that, its offset and the run that it is in.
  const [places, offsets, owners]: [(number | undefined)[], number[], number[]] = [[], [], []];
  sources.forEach((tokens, nth) => {
    for (const place of placesOf(tokens, bases[nth]!))
      places.push(place === undefined ? place : place + offsets.length);
    let offset = olds[nth]!.source.from;
    for (const { html } of [...tokens, BOUNDARY]) {
      offsets.push(offset);
      owners.push(nth);
      offset += html.length;
    }
    places.push(offsets.length - 1);
  });
  places.pop();

  function runOf(items: Item[], nth: number, isTextOnly: boolean): MergedRun {
    const parts: Part[] = [];
    let html = '';
    for (const item of items) {
      const [own, last] = [(typeof item === 'number' ? source[item]! : item).html, parts.at(-1)];
      html += own;
      if (typeof item !== 'number')
        parts.push(typeof last === 'string' ? (parts.pop() as string) + own : own);
      else if (typeof last === 'object' && last.to === offsets[item]) last.to += own.length;
      else parts.push({ from: offsets[item]!, to: offsets[item]! + own.length });
    }
    // The result is tokenized again, because characters that are now adjacent may form an entity or a tag, or collapse.
    const again = read(html);
    // CKEditor writes a filler after a `<br>` at the end of a block, which the source need not have.
    const lacksFiller = again.findLast(({ kind }) => kind !== 'close')?.name === 'br';
    const wanted = textOf(spelts[nth]!).replace(/\u00a0$/, (filler) => (lacksFiller ? '' : filler));
    const isSameText =
      textOf(again) === wanted || (!keepsSpaces && textOf(read(withPlainEdges(html))) === wanted);
    const letter = items.find((item) => typeof item === 'number' && source[item]!.isLetter) as
      | number
      | undefined;
    return {
      parts,
      html,
      origin: owners[letter ?? -1],
      readsRight: isSameText && !(keepsSpaces && /^\r?\n/.test(html) && !/^\r?\n/.test(olds[0]!.source.html)),
      isTextOnly: isTextOnly && countFragile(again) === countFragile(source),
    };
  }

  function attempt(tidies: boolean): MergedRun[] | undefined {
    const { items, isTextOnly } = mergeTokens(lists, places, tidies);
    // Tags that overlapped in the source are left as they are, and the check by loading decides.
    const runs = nested(items, source, !isTextOnly && !!nested(source, source));
    // Whether the text still has its inherited tags is for that check too, since they were left out here.
    const isPlain = isTextOnly && olds.length + afters.length === 2 && !inherited.length;
    return runs?.map((run, nth) => runOf(run, nth, isPlain));
  }
  const retagged = () =>
    nested(withRenderedTags(lists, places), source)?.map((run, nth) => runOf(run, nth, false));
  if (rules.takesTags) return retagged();
  const ifRight = (runs?: MergedRun[]) => (runs?.every(({ readsRight }) => readsRight) ? runs : undefined);
  const first = attempt(false);
  // A single run that seems to read wrongly may still load correctly, which the caller finds out.
  return ifRight(first) ?? ifRight(attempt(true)) ?? (olds.length + afters.length === 2 ? first : retagged());
}

/**
 * The quick way for typing, in a run that the source spells as CKEditor does. Returns `undefined` unless `after` differs
 * from the run in one piece of plain text, which needs no escapes and can be no part of a template tag.
 */
export function typedSplice({ html, from }: SourceNode, after: string): Splice | undefined {
  const [head, tail] = sharedEnds(html, after);
  const [start, added] = [html.slice(0, head), after.slice(head, after.length - tail)];
  const isInMarkup =
    start.lastIndexOf('<') > start.lastIndexOf('>') || start.lastIndexOf('&') > start.lastIndexOf(';');
  if (isInMarkup || /[<>&{}%\ud800-\udfff\ufdd0-\ufdef]/.test(added + html.slice(head, html.length - tail)))
    return undefined;
  return { from: from + head, to: from + html.length - tail, parts: [added] };
}
