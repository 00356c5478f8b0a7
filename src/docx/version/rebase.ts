// Carries a colleague's edits from the exported version over to the document as it is now. The result is the file that
// they would have sent if they had worked on that version, so it differs from the document only by their edits.

import { readable } from '../../edits/document/block.js';
import type { Work } from '../../edits/work.js';
import { contextOf, withComments } from '../compare/context.js';
import { differences } from '../compare/overlay.js';
import { likenessOf } from '../compare/pairing.js';
import type { Block, Note, Paragraph, ParagraphPiece } from '../read/model.js';
import { bodyOf, isNote } from '../read/notes.js';
import { type Version, isIn } from '../read/versions.js';
import type { Warnings } from '../read/warnings.js';
import { placesOf, range } from './alignment.js';
import { exportedText } from './exported-text.js';
import { type FileEdit, type FileEdits, fileEditsOf } from './file-edits.js';
import { withMovedReworded } from './moved-sentences.js';
import { type MergedFlow, splitOutline, withNotes } from './notes.js';
import {
  type PlacedToken,
  type Prose,
  type Sentence,
  type Side,
  type Token,
  isInk,
  isMark,
  isOfTable,
  keyOfLook,
  lookIn,
  outlineOf,
  proseOf,
  textOfTokens,
} from './prose.js';
import { type Sign, blocksOfSigns, raggedTablesIn, revised, signsOf } from './signs.js';

/** The words of an edit count as made already if the writer's edit there has them, and they are at least this many. */
const LEAST_CONTAINED = 3;
/** At most this many tokens that the writer added in one place are searched for an edit's words. */
const MOST_SEARCHED = 5000;

const isBoundary = (token: Token | undefined) => !token || token.kind === 'boundary';
const keysOf = (tokens: Token[]) =>
  tokens
    .flatMap(({ key, kind }) => (kind === 'space' ? [] : `\0${kind === 'boundary' ? key[0] : key}\0`))
    .join('');
const textIn = (signs: Sign[]) =>
  readable(signs.map((sign) => (sign.kind === 'text' ? sign.char : ' ')).join('')).trim();
const commentsOn = (signs: Sign[]) =>
  signs.flatMap((sign) => (sign.kind === 'text' ? contextOf(sign.of).comments : []));
const PLAIN_MARK: Sign = { kind: 'mark', of: { pieces: [], role: {} } };

class Rebase {
  /** For each token of the document, its index in the exported text, or -1. */
  readonly #origins: Int32Array;
  /** For each index in the exported text: the last token before it that the document still has, and the first from it on. */
  readonly #before: number[] = [-1];
  readonly #after: number[] = [];
  /** The sentences, of either version, of which the other has at least one word. */
  readonly #shared = new Set<Sentence | undefined>();
  /** What is written in place of some of the document's tokens, and what before them. */
  readonly #replaced = new Map<number, Sign[]>();
  readonly #added = new Map<number, Sign[]>();
  readonly #exportedHashes: Set<string>;

  constructor(
    private readonly exported: Prose,
    private readonly document: Prose<PlacedToken>,
    private readonly signs: Sign[],
    /** For each exported token, its index in the document, or -1. */
    private readonly places: Int32Array,
    private readonly file: FileEdits,
    private readonly leaveOut: (text: string) => void,
  ) {
    this.#origins = new Int32Array(document.tokens.length).fill(-1);
    this.#exportedHashes = new Set(exported.sentences.map(({ hash }) => hash));
    places.forEach((place, at) => {
      this.#before.push(place < 0 ? this.#before[at]! : at);
      if (place < 0) return;
      this.#origins[place] = at;
      while (this.#after.length <= at) this.#after.push(at);
      const token = exported.tokens[at]!;
      if (token.kind === 'word') this.#shared.add(token.sentence).add(document.tokens[place]!.sentence);
    });
    while (this.#after.length <= places.length) this.#after.push(places.length);
  }

  *merged(): Work<Sign[]> {
    // The types that the writer has given to paragraphs, and the colleague has not changed.
    const roles = new Map<Sign['of'], Pick<Paragraph, 'role'>>();
    for (const [origin, { token, signs }] of this.file.kept) {
      const place = this.places[origin]!;
      if (place < 0) continue;
      this.#replaced.set(place, this.#restyled(signs, token, origin));
      const [{ key }, own] = [this.exported.tokens[origin]!, this.document.tokens[place]!];
      if (token.paragraph && !token.paragraph.was && token.key === key && own.key !== key)
        roles.set(token.paragraph, { role: own.paragraph!.role });
    }
    for (const edit of this.file.edits) yield this.#carry(edit);
    this.#keepComments();
    const result: Sign[] = [];
    for (let at = 0; at <= this.document.tokens.length; at++)
      for (const signs of [this.#added.get(at), this.#written(at)])
        for (const sign of signs ?? []) result.push(sign);
    return revised(result, ({ of }) => roles.get(of));
  }

  #own(at: number): Sign[] {
    const token = this.document.tokens[at];
    return token ? this.signs.slice(token.from, token.to) : [];
  }

  #written(at: number): Sign[] {
    return this.#replaced.get(at) ?? this.#own(at);
  }

  /** The index in the document after an exported token that it still has, or its start for -1. */
  #placeAfter(origin: number): number {
    return origin < 0 ? 0 : this.places[origin]! + 1;
  }

  /** The indexes of the tokens that the writer added after an exported one. */
  #typedAfter(origin: number): number[] {
    const from = this.#placeAfter(origin);
    let to = from;
    while (to < from + MOST_SEARCHED && this.#origins[to] === -1) to++;
    return range(from, to);
  }

  /** The signs of a token that both sides kept, with the document's formatting if it was the writer who changed that. */
  #restyled(signs: Sign[], token: PlacedToken, origin: number): Sign[] {
    const place = this.places[origin]!;
    const own = this.#own(place).filter((sign) => sign.kind === 'text' && sign.char);
    let at = 0;
    return signs.map((sign) => {
      if (sign.kind !== 'text' || !sign.char) return sign;
      const { look } = (own[at++] ?? own[0]!).of as ParagraphPiece;
      const old = lookIn('old', sign.of);
      if (!differences(old, look).length) return sign;
      // The space between two sentences goes with the first.
      const back = Number(!token.sentence);
      const [was, now] = [this.exported.tokens[origin - back], this.document.tokens[place - back]];
      const sent = (token.sentence ?? this.file.kept.get(origin - 1)?.token.sentence)?.format;
      const format = was?.sentence?.format;
      if (sent !== format && (now?.sentence?.format === format || format || keyOfLook(old))) return sign;
      const tracked = Object.fromEntries(
        differences(old, sign.of.look).map((name) => [name, sign.of.look[name]]),
      );
      return {
        ...sign,
        of: { ...sign.of, look: { ...look, ...tracked }, was: sign.of.was && { ...sign.of.was, look } },
      };
    });
  }

  /** Whether the document has an edit already, as when its suggestion was accepted. `there` is what it has in its place. */
  #isMade({ from, to, signs, next, nextAt }: FileEdit, there: number[]): boolean {
    const [{ tokens }, accepted] = [this.document, this.file.accepted.tokens];
    const old = this.exported.tokens.slice(from, to);
    const [have, want] = [keysOf(there.map((at) => tokens[at]!)), keysOf(next)];
    if (!want && next.length && !old.length) return tokens[there[0]!]?.kind === 'space';
    if (want && want !== keysOf(old) && have === want) return true;
    if (next.filter(isInk).length >= LEAST_CONTAINED && have.includes(want) && !keysOf(old).includes(want))
      return true;
    // The two sides may have come to the same sentence by different edits, as in swapping two words.
    if (old.some(isBoundary) || signs.some(({ kind }) => kind !== 'text')) return false;
    const around = [accepted[nextAt - 1]?.sentence, accepted[nextAt]?.sentence];
    const made = next.length
      ? next.flatMap(({ sentence }) => sentence ?? [])
      : around[0] === around[1]
        ? around
        : [];
    const near = [this.#before[from]!, this.#after[to]!].map((origin) => this.places[origin]!).concat(there);
    const hashes = new Set(near.map((at) => tokens[at]?.sentence?.hash));
    return (
      made.length > 0 &&
      made.every((each) => each && hashes.has(each.hash) && !this.#exportedHashes.has(each.hash))
    );
  }

  #carry(edit: FileEdit): void {
    const { from, to, signs, old, next, nextAt } = edit;
    const [{ places }, { tokens }] = [this, this.document];
    const left = range(from, to).filter((at) => places[at]! >= 0);
    const there = [this.#before[from]!, ...left].flatMap((at, nth) => [
      ...(nth ? [places[at]!] : []),
      ...this.#typedAfter(at),
    ]);
    const isUnchanged = (some: number[], others: Token[]) =>
      some.length > 0 &&
      some.length === others.length &&
      some.every((at, nth) => at === some[0]! + nth && tokens[at]!.key === others[nth]!.key);
    const unchanged = [
      isUnchanged(
        left.map((at) => places[at]!),
        this.exported.tokens.slice(from, to),
      ) && left.map((at) => places[at]!),
      isUnchanged(there, old) && there,
    ].find(Boolean);
    if (this.#isMade(edit, there)) return;
    if (unchanged) return unchanged.forEach((at, nth) => this.#replaced.set(at, nth ? [] : signs));

    const accepted = this.file.accepted.tokens;
    const isWhole =
      next.some(isInk) &&
      next.every(
        ({ sentence }) => !sentence || (sentence.from >= nextAt && sentence.to <= nextAt + next.length),
      );
    const hasWords = next.some((token) => token.kind !== 'space');
    const gone = this.#tokensUnder(edit, left, hasWords);
    const place = gone && (gone.length ? gone.at(-1)! + 1 : this.#placeFor(edit, isWhole));
    if (place === undefined || (hasWords && !isWhole && !this.#hasFooting(edit))) {
      const quoted = accepted.slice(
        accepted[nextAt]?.sentence?.from ?? nextAt,
        accepted[nextAt]?.sentence?.to ?? nextAt,
      );
      if (hasWords || !gone)
        this.leaveOut(isWhole || !quoted.length ? textIn(signs) : readable(textOfTokens(quoted)));
      return;
    }
    const first = signs.find(({ of }) => of.deleted ?? of.inserted)?.of;
    const by = first?.deleted ?? first?.inserted;
    // One edit may have the deletions of several people. The writer's words go with the deletion before them.
    let model = first;
    for (const at of gone!) {
      model = this.file.deletions.get(this.#origins[at]!)?.of ?? model;
      const fields = model && {
        deleted: model.deleted ?? model.inserted,
        context: contextOf(model as Paragraph),
      };
      this.#replaced.set(at, fields ? revised(this.#own(at), () => fields) : []);
    }
    const coming = revised(
      signs.filter(({ of }) => isIn('new', of)),
      ({ of }) => (by && !of.inserted ? { inserted: by } : undefined),
    );
    // Whole sentences whose paragraph is gone get a paragraph of their own.
    const isAlone =
      isWhole &&
      !gone!.length &&
      places[to]! < 0 &&
      isBoundary(tokens[place - 1]) &&
      !isBoundary(next.at(-1));
    this.#added.set(place, [...(this.#added.get(place) ?? []), ...coming, ...(isAlone ? [PLAIN_MARK] : [])]);
  }

  /** Whether a token of the document is in a sentence whose words are all new. */
  #isRewritten({ sentence }: Token): boolean {
    if (!sentence || this.#shared.has(sentence)) return false;
    return this.document.tokens.slice(sentence.from, sentence.to).some(({ kind }) => kind === 'word');
  }

  /** Whether the words around an edit within a sentence are still there, so that it makes sense where it lands. */
  #hasFooting({ from, to }: FileEdit): boolean {
    const { tokens } = this.exported;
    const isCut = (at: number) => !!tokens[at]?.sentence && tokens[at].sentence === tokens[at - 1]?.sentence;
    const hasOtherWords = ({ from: first, to: last }: Sentence) =>
      range(first, last).some((at) => (at < from || at >= to) && tokens[at]!.kind === 'word');
    const stands = (at: number) =>
      this.#shared.has(tokens[at]!.sentence) || !hasOtherWords(tokens[at]!.sentence!);
    if ([from, to].some((at) => isCut(at) && !stands(at))) return false;
    const [hasBefore, hasAfter] = [this.#before[from] === from - 1, this.#after[to] === to];
    if (from === to) return hasBefore || hasAfter;
    return (hasBefore || this.places[from]! >= 0) && (hasAfter || this.places[to - 1]! >= 0);
  }

  /**
   * The document's tokens that an edit removes, where the writer has been at work too. The writer's own sentences stay.
   * It is `undefined` for an edit of rows that the writer has put into another order.
   */
  #tokensUnder({ from, to }: FileEdit, left: number[], hasWords: boolean): number[] | undefined {
    const { tokens } = this.document;
    const hasCells = this.exported.tokens.slice(from, to).some(isOfTable);
    const gone: number[] = [];
    let keepsOwn = false;
    for (const origin of this.#before[from] === from - 1 && from < to && left[0] !== from
      ? [from - 1, ...left]
      : left) {
      // A sentence that the writer has replaced may share its full stop with the new one, which keeps it.
      const isLent =
        origin >= from && !hasWords && !hasCells && this.#isRewritten(tokens[this.places[origin]!]!);
      if (origin >= from && !isLent) gone.push(this.places[origin]!);
      const following = this.#after[origin + 1]!;
      const replaces = following > origin + 1;
      if (following > to || (following === to && !replaces)) continue;
      const typed = this.#typedAfter(origin);
      const first = tokens[typed.find((at) => isInk(tokens[at]!))!]?.sentence;
      const isOwn = ({ sentence }: Token) =>
        !!sentence && !this.#shared.has(sentence) && !(replaces && hasWords && sentence === first);
      const hasOwn = !hasCells && typed.some((at) => isOwn(tokens[at]!));
      keepsOwn ||= hasOwn;
      for (const at of typed) if (!hasOwn || (tokens[at]!.sentence && !isOwn(tokens[at]!))) gone.push(at);
    }
    if (hasCells) return gone.every((at, nth) => at === gone[0]! + nth) ? gone : undefined;
    // A paragraph that is removed as a whole keeps its mark for what the writer has added to it.
    const all = new Set(gone);
    const keepsMark = (at: number) => {
      let [origin, first] = [this.#origins[at]!, at];
      while (origin > from && !isBoundary(this.exported.tokens[origin - 1])) origin--;
      while (!isBoundary(tokens[first - 1])) first--;
      return isBoundary(this.exported.tokens[origin - 1]) && range(first, at).some((each) => !all.has(each));
    };
    // A paragraph may also be removed with the mark before it. That must not join the writer's words to another.
    const isShifted = keepsOwn && isMark(this.exported.tokens[from]) && isMark(this.exported.tokens[to]);
    return gone.filter((at) => !isMark(tokens[at]) || hasWords || !(isShifted || keepsMark(at)));
  }

  /** The index of the document's token before which an edit that removes nothing puts its words. */
  #placeFor({ from, to, next }: FileEdit, isWhole: boolean): number | undefined {
    const { tokens } = this.exported;
    const [before, after] = [this.#before[from]!, this.#after[to]!];
    // Words at the start or the end of a paragraph stay there, whatever the writer has added at that place.
    const goesWithNext = isBoundary(tokens[from - 1]) ? !isBoundary(next.at(-1)) : isBoundary(tokens[to]);
    if (after === to && to < tokens.length && (goesWithNext || before < from - 1)) return this.places[to];
    if (before === from - 1) return this.#placeAfter(before);
    return isWhole && !tokens.slice(before + 1, after).some(isOfTable) ? this.#placeAfter(before) : undefined;
  }

  /** Gives the comments on words that are gone to the words that took their place, or else to the nearest. */
  #keepComments(): void {
    const { tokens } = this.document;
    const placed = new Set([...this.#replaced.values(), ...this.#added.values()].flatMap(commentsOn));
    const sent = [...this.file.kept, ...this.file.edits.map((edit) => [edit.from, edit] as const)];
    for (const [origin, { signs }] of sent) {
      const ids = [...new Set(commentsOn(signs))].filter((id) => !placed.has(id));
      if (!ids.length) continue;
      for (const id of ids) placed.add(id);
      const isWord = (at: number) => tokens[at]?.kind === 'word' && this.#written(at).length > 0;
      const typed = this.#typedAfter(this.#before[origin]!).filter(isWord);
      let [back, on] = [this.#placeAfter(this.#before[origin]!) - 1, this.#placeAfter(this.#before[origin]!)];
      while (back >= 0 && !isWord(back)) back--;
      while (on < tokens.length && !isWord(on)) on++;
      const homes = typed.filter((at) => tokens[at]!.sentence === tokens[typed[0]!]!.sentence);
      for (const at of homes.length ? homes : [back < 0 ? on : back])
        this.#replaced.set(
          at,
          revised(this.#written(at), ({ kind, of }) => (kind === 'text' ? withComments(of, ids) : undefined)),
        );
    }
  }
}

/** Whether a document can have come from the exported text: it has one of its sentences, or half of the file's words. */
function isRelated(outline: string[], file: Prose, document: Prose): boolean {
  const hashes = new Set(outline.map((entry) => entry.slice(1, 7)));
  const wordsOf = ({ tokens }: Prose) =>
    tokens.map(({ key, kind }) => (kind === 'word' ? key : '')).join(' ');
  return (
    document.sentences.some(({ hash }) => hashes.has(hash)) ||
    likenessOf(wordsOf(file), wordsOf(document)) >= 0.5
  );
}

/** For each note of the file, the document's note at the mark that comes from the same exported one. */
function twinsIn(file: Side, { origins }: FileEdits, document: Side, places: Int32Array): Map<Note, Note> {
  const noteAt = ({ prose, signs }: Side, at: number | undefined) => {
    const sign = signs[prose.tokens[at!]?.from ?? -1];
    return sign?.kind === 'text' ? sign.of.note : undefined;
  };
  const twins = new Map<Note, Note>();
  for (const [at, origin] of origins) {
    const [note, twin] = [noteAt(file, at), noteAt(document, places[origin])];
    if (note && twin && !twins.has(note)) twins.set(note, twin);
  }
  return twins;
}

function* sideOf(blocks: Block[], version: Version): Work<Side> {
  const signs = signsOf(blocks);
  return { blocks, signs, prose: yield* proseOf(signs, version) };
}

/** Merges the body or one note. There is no result if both sides' edits together give no proper table. */
function* mergedFlow(
  file: Side,
  document: Side,
  outline: string[],
  warnings: Warnings,
): Work<MergedFlow | undefined> {
  const leftOut: string[] = [];
  const leaveOut = (text: string) => void leftOut.push(text);
  const exported = yield* exportedText(outline, file.prose, document.prose, leaveOut);
  const places = yield* placesOf(exported, document.prose, true);
  let edits = yield* fileEditsOf(exported, file.prose, file.signs);
  const twins = twinsIn(file, edits, document, places);
  const reworded = withMovedReworded(exported, edits, file.signs, document, places, (text) =>
    warnings.add('movedAsExported', text),
  );
  if (reworded) edits = yield* fileEditsOf(exported, yield* proseOf(reworded, 'old'), reworded);
  const blocks = blocksOfSigns(
    yield* new Rebase(exported, document.prose, document.signs, places, edits, leaveOut).merged(),
  );
  if (!blocks || raggedTablesIn(blocks) > raggedTablesIn(file.blocks) + raggedTablesIn(document.blocks))
    return void warnings.add('bothChanged');
  for (const text of leftOut) warnings.add('conflict', text);
  return { blocks, twins };
}

const hasOutline = ({ prose }: Side, outline: string[]) => outlineOf(prose).join('') === outline.join('');

/**
 * The file's blocks with the colleague's edits made to `base`, the document now. `outline` is that of the file's stamp.
 * There are none if both sides' edits together give no proper table. Without `isSure`, there are also none if the
 * document looks like another one.
 */
export function* rebased(
  blocks: Block[],
  base: Block[],
  outline: string[],
  isSure: boolean,
  warnings: Warnings,
): Work<Block[] | undefined> {
  const [ofBody, ofNotes] = splitOutline(outline);
  const document = yield* sideOf(bodyOf(base), 'new');
  if (
    hasOutline(document, ofBody) &&
    hasOutline(yield* sideOf(base.filter(isNote), 'new'), outline.slice(ofBody.length))
  )
    return blocks;
  const file = yield* sideOf(bodyOf(blocks), 'old');
  if (!isSure && !isRelated(outline, file.prose, document.prose)) return undefined;

  function* mergedNote(written: Block[], own: Block[], ofNote: string[]): Work<Block[]> {
    const note = yield* sideOf(own, 'new');
    if (hasOutline(note, ofNote)) return written;
    return (yield* mergedFlow(yield* sideOf(written, 'old'), note, ofNote, warnings))?.blocks ?? written;
  }
  const body = yield* mergedFlow(file, document, ofBody, warnings);
  const sides = { file: blocks, base, exported: ofNotes };
  return body && (yield* withNotes(body, sides, mergedNote, (text) => warnings.add('conflict', text)));
}
