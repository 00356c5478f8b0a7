// Compares paragraphs character by character. It matches the file's characters with the baseline's, and those with
// the document's, so that each character of the document is known to stay or go.

import { BLOCK_BREAK, OBJECT, stylesOf } from '../../edits/document/block.js';
import { FLAGS, PLAIN, type Style } from '../../edits/document/style.js';
import type { Look, Note, Paragraph, Picture, ParagraphPiece, ParagraphRole } from '../read/model.js';
import { existsIn, keyOfEquation } from './lines.js';
import { type Context, NO_CONTEXT, contextOf } from './context.js';
import { leavesTrace } from './baseline.js';
import type { Findings } from './findings.js';
import { type Owner, tagIn } from './owners.js';
import { placesIn } from './pairing.js';

/** A character of the document, or one that the file adds, with what the file does to it. */
export interface Letter {
  char: string;
  block: number;
  /** The offset in the document's block. An added character has the offset of the character that follows it. */
  offset: number;
  fate: 'stays' | 'goes' | 'comes';
  /** The owner of the change that removes, adds or reformats this character. */
  owner?: Owner;
  style: Style;
  /** The character's formatting in the baseline. `look` is its formatting in the file. */
  was?: Look;
  look?: Look;
  /** For a picture, the picture in the baseline. `picture` is the one in the file. */
  wasPicture?: Picture;
  picture?: Picture;
  /** For an equation that comes, the one in the file, and otherwise the one in the baseline. */
  equation?: ParagraphPiece['equation'];
  /** For a footnote's mark, its note in the baseline. `note` is the one in the file. */
  wasNote?: Note;
  note?: Note;
  /** For a paragraph break, the type of the paragraph that follows it. */
  role?: ParagraphRole;
  /** Set for a picture that may be missing from the file only because the export could not load it. */
  mayBeUnread?: boolean;
  context: Context;
}

/** One character of a Word paragraph, or the paragraph mark at its end. */
interface WordCharacter {
  char: string;
  piece: ParagraphPiece;
  context: Context;
  role?: ParagraphRole;
}

/** Normalises a URL for comparison, since Word and LibreOffice each escape URLs in their own way. */
export function addressOf(href = ''): string {
  try {
    return decodeURIComponent(URL.canParse(href) ? new URL(href).href : href).replace(/#$/, '');
  } catch {
    return href;
  }
}

/** The names of the formatting attributes that differ between two looks. */
export function differences(a: Look, b: Look): (keyof Look)[] {
  const flags = (FLAGS as (keyof Look)[]).filter((flag) => !a[flag] !== !b[flag]);
  return a.linkHref === b.linkHref || addressOf(a.linkHref) === addressOf(b.linkHref)
    ? flags
    : [...flags, 'linkHref'];
}

function unitsOf(paragraphs: Paragraph[]): WordCharacter[] {
  return paragraphs.flatMap((paragraph, at) => {
    const units = paragraph.pieces.flatMap((piece) =>
      piece.text.split('').map((char): WordCharacter => ({ char, piece, context: contextOf(piece) })),
    );
    if (at === paragraphs.length - 1) return units;
    const end = { text: BLOCK_BREAK, look: {}, inserted: paragraph.inserted, deleted: paragraph.deleted };
    const role = paragraphs.slice(at + 1).find((next) => existsIn('new', next))?.role;
    return [...units, { char: BLOCK_BREAK, piece: end, context: contextOf(paragraph), role }];
  });
}

const textOf = (units: { char: string }[]) => units.map(({ char }) => char).join('');

/**
 * Where an export could not load a picture, the file has the alt text instead. This turns such text back into the
 * picture, so that it is not a difference.
 */
function withPicturesBack(units: WordCharacter[], base: WordCharacter[]): WordCharacter[] {
  const present = units.flatMap(({ piece }) => (piece.picture && !piece.inserted ? piece.picture.alt : []));
  let missing = base.filter(({ piece }) => piece.picture).length - present.length;
  return base.reduce((all, { piece: { picture } }, place) => {
    if (missing <= 0 || !picture?.alt || present.includes(picture.alt)) return all;
    // The same words may also occur as ordinary text. So the file must have them more often than the baseline, and
    // the occurrence nearest to the picture is taken.
    const [text, { alt }] = [textOf(all), picture];
    if (text.split(alt).length <= textOf(base).split(alt).length) return all;
    const near = [text.lastIndexOf(alt, place), text.indexOf(alt, place)].filter((at) => at >= 0);
    const at = near.sort((a, b) => Math.abs(a - place) - Math.abs(b - place))[0]!;
    missing--;
    return all.toSpliced(at, alt.length, {
      ...all[at]!,
      char: OBJECT,
      piece: { ...all[at]!.piece, picture },
    });
  }, units);
}

/** The letters of the document's blocks, and for each character of the baseline the index of its letter, or -1. */
function lettersOf(base: Paragraph[], { baseline, asked }: Findings): [Letter[], number[]] {
  const letters: Letter[] = [];
  const places = base.flatMap((paragraph, at) => {
    const [block, start] = [baseline.blockOf(paragraph)!, letters.length];
    const { text, runs } = asked.capture.blocks[block]!;
    const styles = stylesOf(runs);
    const whole = at < base.length - 1 ? text + BLOCK_BREAK : text;
    for (let offset = 0; offset < whole.length; offset++)
      letters.push({
        char: whole[offset]!,
        block,
        offset,
        fate: 'stays',
        style: styles[offset] ?? PLAIN,
        context: NO_CONTEXT,
      });
    const own = placesIn(text, textOf(unitsOf([paragraph]))).map((place) =>
      place < 0 ? place : start + place,
    );
    return at < base.length - 1 ? [...own, letters.length - 1] : own;
  });
  return [letters, places];
}

/**
 * Whether a difference in this letter may be ignored: it is white space, or a picture that the export may have
 * dropped.
 */
const isSpace = (letter: Letter | undefined) => !letter || /\s/.test(letter.char) || !!letter.mayBeUnread;

/**
 * Gives each run of untracked differences an owner. Differences that are only insignificant white space are dropped.
 */
function withUntrackedOwned(letters: Letter[], { owners }: Findings): Letter[] {
  const isOpen = (letter: Letter | undefined) => !!letter && letter.fate !== 'stays' && !letter.owner;
  const result: Letter[] = [];
  for (let at = 0; at < letters.length;) {
    const from = at;
    while (isOpen(letters[at])) at++;
    const stretch = letters.slice(from, at);
    const [before, after] = [letters[from - 1], letters[at]];
    const isBlank = stretch.every((letter) => isSpace(letter) && !/[\n\u2029]/.test(letter.char));
    const isAtEdge = (!before || !after) && stretch.every(isSpace);
    const isSwap = new Set(stretch.map(({ fate }) => fate)).size > 1;
    if (isAtEdge || (isBlank && (isSwap || isSpace(before) || isSpace(after))))
      for (const letter of stretch)
        void (letter.fate === 'goes' && result.push({ ...letter, fate: 'stays' }));
    else if (stretch.length) {
      const shared = before?.context.tags.length ? before.context : after?.context;
      const context = stretch.find(({ fate }) => fate === 'comes')?.context ?? shared ?? NO_CONTEXT;
      const owner = owners.of(undefined, context, tagIn(context, 'words'));
      for (const letter of stretch) result.push({ ...letter, owner, context });
    }
    if (after) result.push(letters[at++]!);
  }
  return result;
}

/**
 * Compares the file's `paragraphs` with the baseline paragraphs `base`, and returns the letters of both in one
 * sequence. Every paragraph of `base` must have a block in the document.
 */
export function overlay(base: Paragraph[], paragraphs: Paragraph[], findings: Findings): Letter[] {
  const { owners } = findings;
  const baseUnits = unitsOf(base);
  const units = withPicturesBack(unitsOf(paragraphs), baseUnits);
  const [letters, lettersOfBase] = lettersOf(base, findings);
  // Each distinct equation or note gets a private-use character, so that only equal ones match.
  const signs = new Map<string, string>();
  const signOf = (key: string) =>
    signs.get(key) ?? signs.set(key, String.fromCharCode(0xe000 + (signs.size % 0x1900))).get(key)!;
  const spelt = (some: WordCharacter[]) =>
    some
      .map(({ char, piece }) =>
        piece.equation
          ? signOf(keyOfEquation(piece.equation))
          : piece.note
            ? signOf(findings.notes.keyOf(piece.note))
            : char,
      )
      .join('');
  const inBase = placesIn(spelt(baseUnits), spelt(units.filter(({ piece }) => !piece.inserted)));
  // Every letter that the baseline has counts as removed, until the loop below finds it in the file.
  baseUnits.forEach(({ piece }, at) => {
    const letter = letters[lettersOfBase[at]!];
    const own = findings.baseline.pictureOf(piece.picture);
    if (letter)
      Object.assign(letter, {
        fate: 'goes',
        was: piece.look,
        wasPicture: piece.picture,
        wasNote: piece.note,
        equation: piece.equation,
        mayBeUnread: own && !leavesTrace(own),
      });
  });

  const result: Letter[] = [];
  let [next, nth] = [0, 0];
  let restyler: Owner | undefined;
  for (const { char, piece, context, role } of units) {
    const { inserted, deleted, look, picture, was } = piece;
    const place = inserted ? -1 : inBase[nth++]!;
    const wordsOwner = (by: ParagraphPiece['inserted']) =>
      by && owners.of(by, context, tagIn(context, 'words'));
    if (place < 0) {
      const { block, offset } = letters[next] ?? { ...letters.at(-1)!, offset: letters.at(-1)!.offset + 1 };
      if (!deleted)
        result.push({
          char,
          block,
          offset,
          fate: 'comes',
          owner: wordsOwner(inserted),
          style: PLAIN,
          look,
          picture,
          equation: piece.equation,
          note: piece.note,
          role,
          context,
        });
      continue;
    }
    const letter = letters[lettersOfBase[place]!];
    if (!letter) continue;
    while (next <= lettersOfBase[place]!) result.push(letters[next++]!);
    Object.assign(letter, {
      fate: deleted ? 'goes' : 'stays',
      owner: wordsOwner(deleted),
      look,
      picture,
      note: piece.note,
      context,
    });
    if (deleted || /[\n\u2029\ufffc]/.test(char) || !differences(letter.was!, look).length)
      restyler = undefined;
    else {
      const tag = tagIn(context, 'format');
      letter.owner = restyler = (!was && !tag && restyler) || owners.of(was?.by, context, tag);
    }
  }
  // A ruby is one object in the document, so no change can reach its characters.
  const rubiesIn = (some: WordCharacter[]) =>
    some.flatMap(({ char, piece }) => (piece.ruby && !piece.deleted ? char + piece.ruby.reading : [])).join();
  if (rubiesIn(units) !== rubiesIn(baseUnits)) findings.leaveOut(paragraphs);
  return withUntrackedOwned(result.concat(letters.slice(next)), findings);
}
