import type { NewText } from '../edits/diff/new-text.js';
import { BLOCK_BREAK, OBJECT, SOFT_BREAK } from '../edits/document/block.js';
import type { Passage } from '../edits/document/passage.js';
import { type Meaning, tagged } from '../edits/document/segments.js';
import { PLAIN, type Style, extendStyle } from '../edits/document/style.js';
import { type TagPiece, splitTags } from '../edits/document/tags.js';

/** A piece of a segment's text. Markdown may have given it formatting of its own. */
export type StyledPiece = TagPiece & { style?: Style };

function isWellFormed(pieces: TagPiece[], meanings: Meaning[]): boolean {
  const open: number[] = [];
  for (const piece of pieces) {
    if (piece.type === 'text') continue;
    const meaning = meanings[piece.id - 1];
    if (!meaning || (meaning.type === 'run') === (piece.type === 'empty')) return false;
    if (piece.type === 'open') open.push(piece.id);
    if (piece.type === 'close' && open.pop() !== piece.id) return false;
  }
  return !open.length;
}

interface Unit {
  char: string;
  /** Absent outside every tag. */
  style?: Style;
  /** From Markdown. It wins over the tag's, so that a link can be given another address. */
  own?: Style;
}

/** Drops objects together with the space that each would leave doubled. */
function withoutObjects(units: Unit[]): Unit[] {
  const kept: Unit[] = [];
  units.forEach((unit, at) => {
    const doubles = unit.char === ' ' && units[at - 1]?.char === OBJECT && kept.at(-1)?.char === ' ';
    if (unit.char !== OBJECT && !doubles) kept.push(unit);
  });
  return kept;
}

function trimmed(units: Unit[]): Unit[] {
  const shows = (unit: Unit) => /\S/.test(unit.char);
  return units.slice(Math.max(0, units.findIndex(shows)), units.findLastIndex(shows) + 1);
}

/**
 * Reads the new text of a segment. Tags say where formatting goes. Where one is left out, or they are broken,
 * formatting stays with the words, as it does for plain text.
 */
export function readSegment(passage: Passage, reply: string): NewText {
  return readPieces(
    passage,
    splitTags(passage.source.kind === 'code' ? reply : reply.replace(/\s*\n\s*\n\s*/g, BLOCK_BREAK)),
  );
}

export function readPieces(passage: Passage, pieces: StyledPiece[]): NewText {
  const { meanings } = tagged(passage);
  const objects: number[] = [];
  const unused = new Set(meanings);
  const open: Style[] = [];
  const all: Unit[] = [];
  for (const piece of pieces) {
    if (piece.type === 'text') {
      const style = open.length ? open.reduce(extendStyle) : undefined;
      for (const char of piece.text.split('')) all.push({ char, style, own: piece.style });
      continue;
    }
    const meaning = meanings[piece.id - 1];
    if (meaning?.type === 'run') {
      if (piece.type === 'open') open.push(meaning.style);
      else open.pop();
      unused.delete(meaning);
    } else if (meaning && piece.type !== 'close') {
      if (meaning.type === 'object') objects.push(meaning.offset);
      all.push({ char: meaning.type === 'object' ? OBJECT : SOFT_BREAK });
    }
  }

  const isSound = isWellFormed(pieces, meanings);
  const objectCount = meanings.filter((meaning) => meaning.type === 'object').length;
  const placesObjects = isSound && objects.length === objectCount && new Set(objects).size === objectCount;
  const units = trimmed(placesObjects ? all : withoutObjects(all));
  const text = units.map((unit) => unit.char).join('');
  const withOwn = (index: number, style: Style) => extendStyle(units[index]!.own ?? PLAIN, style);
  if (!isSound) return units.some(({ own }) => own) ? { text, restyle: withOwn } : { text };

  const untagged = new Set([...unused].map((meaning) => (meaning.type === 'run' ? meaning.style : PLAIN)));
  const restyle = (index: number, inherited: Style) =>
    withOwn(index, units[index]!.style ?? (untagged.has(inherited) ? inherited : PLAIN));
  return { text, restyle, objects: placesObjects && objectCount ? objects : undefined };
}
