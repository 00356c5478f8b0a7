import { commonItems, gapsAround } from '../edits/diff/matching.js';
import { isVoid } from './markup.js';
import { mergeStartTag } from './start-tag.js';
import { type Decode, type Token, isObject, tokensOf } from './tokens.js';

/** The names under which CKEditor writes these. */
const RENDERED = new Map(Object.entries({ b: 'strong', em: 'i', del: 's', strike: 's', font: 'span' }));
const renderedName = ({ name }: Token) => RENDERED.get(name) ?? name;
const isText = (token?: Token) => token?.kind === 'text';
const isCollapsed = (token?: Token) => isText(token) && !token!.text;
const htmlOf = (tokens: Token[]) => tokens.reduce((html, token) => html + token.html, '');
const textOf = (tokens: Token[]) => tokens.reduce((all, { text }) => all + text, '');

/** For each token of the rendering, where it is in the source. The letters are the same, and fix the rest. */
function placesOf(source: Token[], base: Token[]): (number | undefined)[] {
  const places = new Array<number | undefined>(base.length);
  const keyOf = (token: Token) => (isText(token) ? ' ' : token.kind + renderedName(token));
  for (let [inSource, inBase] = [0, 0]; inBase < base.length; inSource++, inBase++) {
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

/** The words and tags of some tokens, and where each starts. */
function wordsOf(tokens: Token[], from: number, to: number) {
  const [words, starts]: [string[], number[]] = [[], []];
  for (let at = from; at < to; at++) {
    if (at > from && tokens[at]!.isLetter && tokens[at - 1]!.isLetter)
      words[words.length - 1] += tokens[at]!.html;
    else starts[words.push(tokens[at]!.html) - 1] = at;
  }
  return { words, starts: [...starts, to] };
}

type Stretch = [from: number, to: number, nextFrom: number, nextTo: number];

/** The stretches that differ: found word by word, and then cut down to their characters. */
function changesBetween(base: Token[], next: Token[]): Stretch[] {
  const trimmed = ([from, to, nextFrom, nextTo]: Stretch): Stretch => {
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

/** Ends each element under the name that it began with. Gives nothing if the tags do not nest. */
function nested(tokens: Token[]): Token[] | undefined {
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
  /** Its characters read as they should. */
  readsRight: boolean;
  /** Only text changed, and beside text of the same format. */
  isTextOnly: boolean;
}

/** The run as it was `written`, with what differs between its rendering `before` and `after`. */
export function mergeRun(
  written: string,
  before: string,
  after: string,
  decode: Decode,
  isPreformatted: boolean,
): MergedRun | undefined {
  const read = (html: string) => tokensOf(html, decode, isPreformatted);
  const [source, base, next] = [read(written), read(before), read(after)];
  const places = placesOf(source, base);
  const removed = new Set<number>();
  const added = new Map<number, Token[]>();
  // A new tag that the run has already, as when an element is cut in two, is spelt as it is there.
  const spelt = (token: Token) =>
    (token.kind === 'open' && source[places[base.findIndex(({ html }) => html === token.html)] ?? -1]) ||
    token;
  let isTextOnly = true;

  for (const [from, to, nextFrom, nextTo] of changesBetween(base, next)) {
    const [old, fresh] = [base.slice(from, to), next.slice(nextFrom, nextTo)];
    const own = places.slice(from, to).filter((place) => place !== undefined);
    for (const place of own) {
      removed.add(place);
      // White space that collapsed into a space would take its place.
      for (let at = place + 1; source[place]!.text === ' ' && source[at] && !source[at]!.text; at++) {
        if (isObject(source[at]!)) break;
        if (isText(source[at])) removed.add(at);
      }
    }
    const after = isText(base[from - 1]) ? places[from - 1] : undefined;
    const beside = own[0] ?? (after === undefined ? (isText(base[to]) ? places[to] : undefined) : after + 1);
    const place = beside ?? (places.slice(0, from).findLast((known) => known !== undefined) ?? -1) + 1;
    isTextOnly &&= beside !== undefined && own.length === old.length && [...old, ...fresh].every(isText);
    const tokens = fresh.map((token) => {
      const at =
        token.kind === 'open'
          ? old.findIndex(({ kind, name }) => kind === 'open' && name === token.name)
          : -1;
      const tag = at < 0 || spelt(token) !== token ? undefined : source[places[from + at] ?? -1];
      return tag ? { ...tag, html: mergeStartTag(tag.html, old[at]!.html, token.html) } : spelt(token);
    });
    added.set(place, [...(added.get(place) ?? []), ...tokens]);
  }

  let merged: Token[] | undefined = [];
  for (let at = 0; at <= source.length; at++) {
    if (added.has(at)) for (const token of added.get(at)!) merged.push(token);
    if (source[at] && !removed.has(at)) merged.push(source[at]!);
  }
  if (!isTextOnly && nested(source)) merged = nested(merged);
  if (!merged) return undefined;
  const html = htmlOf(merged);
  // Read afresh, since characters that have come together may now be an entity or a tag, or collapse.
  const again = read(html);
  const oddities = (tokens: Token[]) =>
    tokens.filter((token, at) => isCollapsed(token) || (token.kind === 'open' && !isText(tokens[at + 1])))
      .length;
  const readsRight = textOf(again) === textOf(next) && !(isPreformatted && /^\r?\n/.test(html));
  return { html, readsRight, isTextOnly: isTextOnly && oddities(again) === oddities(source) };
}
