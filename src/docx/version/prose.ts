// Reads one version of some signs as words and sentences. Exported files hold hashes of these sentences, so a change to
// how they are split or hashed needs a new name in `stamp.ts`.

import { OBJECT } from '../../edits/document/block.js';
import { hashOf } from '../../edits/document/hash.js';
import { FLAGS } from '../../edits/document/style.js';
import type { Work } from '../../edits/work.js';
import { keyOf } from '../compare/lines.js';
import { addressOf } from '../compare/overlay.js';
import { typeOfRole } from '../compare/wording.js';
import type { Block, Look, Paragraph, ParagraphPiece } from '../read/model.js';
import { isCitedNumber } from '../read/references.js';
import { type Version, isIn } from '../read/versions.js';
import type { Sign } from './signs.js';

export interface Sentence {
  hash: string;
  /** A hash of its formatted words and their formatting. It is empty if there are none. */
  format: string;
  /** The indexes of its first token, and of the token after its last. */
  from: number;
  to: number;
}

export interface Token {
  /**
   * The text. All white space is one space, and an object is named by its content. For a `boundary`, it is one of
   * `BOUNDARIES`, followed by a hash if the paragraph or cell is not a plain one.
   */
  key: string;
  kind: 'word' | 'space' | 'other' | 'boundary';
  /** A boundary, and the space between two sentences, belong to none. */
  sentence?: Sentence;
}

/** A token with the indexes of its first sign, and of the sign after its last. */
export interface PlacedToken extends Token {
  /** For a mark, the paragraph that decides the type. Of those that are one in this version, that is the first. */
  paragraph?: Paragraph;
  from: number;
  to: number;
}

export interface Prose<Item extends Token = Token> {
  tokens: Item[];
  sentences: Sentence[];
}

/** The colleague's or the writer's version of the body or of a note. */
export interface Side {
  blocks: Block[];
  signs: Sign[];
  prose: Prose<PlacedToken>;
}

export const BOUNDARIES = { mark: '!', cell: '|', row: '/', open: '(', close: ')' };

/** The key of the boundary with which a note starts. */
export const NOTE_START = `${BOUNDARIES.open}n`;

const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}';
/** Stands for the signs of a cited number. Renumbering changes them, and is nobody's edit. */
const CITED = '\ufdd0';
const TOKEN = new RegExp(
  `${CITED}+|([${UNSPACED}\\ufffc]|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+)|([^\\S\\n]+)|[^]`,
  'gu',
);
/** A sentence ends with one of these, or with one of `STOP` and any of `CLOSING` that a space follows. */
export const FULL_STOP = /^[。！？\n]$/;
const [STOP, CLOSING] = [/^[.!?…؟।]$/, /^["'”’»«“)\]]$/];

export function shortHashOf(text: string, length = 6): string {
  const [a, b] = hashOf(text).split('.');
  return (((parseInt(a!, 36) ^ parseInt(b!, 36)) >>> 0) % 36 ** length).toString(36).padStart(length, '0');
}

export const isMark = (token: Token | undefined) =>
  token?.kind === 'boundary' && token.key[0] === BOUNDARIES.mark;
export const isOfTable = (token: Token) => token.kind === 'boundary' && !isMark(token);
export const isInk = ({ kind }: Token) => kind === 'word' || kind === 'other';
export const textOfTokens = (tokens: Token[]) => tokens.map(({ key }) => key).join('');

export const lookIn = (version: Version, { look, was }: ParagraphPiece) =>
  (version === 'old' && was?.look) || look;

/** It is empty for plain text. */
export const keyOfLook = (look: Look) =>
  (FLAGS as (keyof Look)[]).filter((flag) => look[flag]).join() +
  (look.linkHref ? addressOf(look.linkHref) : '');

function keyOfMark(version: Version, paragraph: Paragraph, isEmpty: boolean): string {
  const role = (version === 'old' && paragraph.was?.role) || paragraph.role;
  const { as, level = '', quoted } = typeOfRole(role);
  const type = `${!isEmpty ? as : role.contents ? 'contents' : 'rule'}${level}${quoted ? 'quoted' : ''}`;
  return BOUNDARIES.mark + (type === 'paragraph' ? '' : shortHashOf(type, 3));
}

/** Empty paragraphs and the white space at a paragraph's edges are no part of it, as for the comparison. */
export function* proseOf(signs: Sign[], version: Version): Work<Prose<PlacedToken>> {
  const [tokens, sentences] = [[] as PlacedToken[], [] as Sentence[]];
  const textAt = (at: number) => signs[at] as Extract<Sign, { kind: 'text' }>;

  const endSentence = (from: number, to: number) => {
    const own = tokens.slice(from, to);
    let [format, last, lastPiece, look] = ['', '', undefined as ParagraphPiece | undefined, ''];
    for (let at = own[0]!.from; at < own.at(-1)!.to; at++) {
      const { kind, of, char } = textAt(at);
      if (kind !== 'text' || !char.trim() || of.picture || isCitedNumber(of) || !isIn(version, of)) continue;
      if (of !== lastPiece) [look, lastPiece] = [keyOfLook(lookIn(version, of)), of];
      if (look) format += (look === last ? '' : `<${look}>`) + char;
      last = look;
    }
    const sentence = {
      hash: shortHashOf(textOfTokens(own)),
      format: format && shortHashOf(format, 3),
      from,
      to,
    };
    for (const token of own) token.sentence = sentence;
    sentences.push(sentence);
  };

  /** Adds the words of a paragraph, which are the signs at `places`. */
  const addWords = (places: number[]) => {
    const text = places
      .map(textAt)
      .map(({ of, char }) => (char.trim() && isCitedNumber(of) ? CITED : char))
      .join('');
    const offset = text.length - text.trimStart().length;
    let [start, mayEnd] = [tokens.length, false];
    for (const { 0: part, 1: word, 2: space, index } of text.trim().matchAll(TOKEN)) {
      const [from, to] = [places[offset + index]!, places[offset + index + part.length - 1]! + 1];
      const key = space
        ? ' '
        : part === OBJECT
          ? part + keyOf([{ pieces: [textAt(from).of], role: {} }])
          : part.replace(/^\ufdd0+/, CITED);
      const count = tokens.push({ key, kind: word ? 'word' : space ? 'space' : 'other', from, to });
      if ((space && mayEnd) || FULL_STOP.test(part)) {
        endSentence(start, space ? count - 1 : count);
        start = count;
      }
      mayEnd = STOP.test(part) || (mayEnd && CLOSING.test(part));
    }
    if (start < tokens.length) endSentence(start, tokens.length);
  };

  let places: number[] = [];
  for (const [at, sign] of signs.entries()) {
    if (!isIn(version, sign.of)) continue;
    if (sign.kind === 'text') {
      if (sign.char) places.push(at);
      continue;
    }
    const count = tokens.length;
    addWords(places);
    places = [];
    let key = BOUNDARIES[sign.kind];
    let paragraph: Paragraph | undefined;
    if (sign.kind === 'mark') {
      const first = tokens[count];
      if (!first && !sign.of.role.ruled && !sign.of.role.contents) continue;
      paragraph = first ? textAt(first.from).paragraph : sign.of;
      key = keyOfMark(version, paragraph, !first);
    } else if (sign.kind === 'open' && sign.of.note) key = NOTE_START;
    else if (sign.kind === 'cell' && (sign.of.colspan > 1 || sign.of.isContinued))
      key += shortHashOf(`${sign.of.colspan} ${sign.of.isContinued}`, 3);
    tokens.push({ key, kind: 'boundary', from: at, to: at + 1, paragraph });
    yield;
  }
  addWords(places);
  return { tokens, sentences };
}

/** How many tables of contents a text with this outline has. */
export function contentsInOutline(outline: string[]): number {
  const key = keyOfMark('new', { pieces: [], role: { contents: { levels: '', saved: [] } } }, true);
  return outline.filter((entry) => entry === key).length;
}

/** The sentences and boundaries of a text, each as a few characters. */
export const outlineOf = ({ tokens }: Prose): string[] =>
  tokens.flatMap(({ key, kind, sentence }, at) =>
    kind === 'boundary' ? key : sentence?.from === at ? `.${sentence.hash}${sentence.format}` : [],
  );
