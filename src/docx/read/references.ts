// Reads Word's REF fields as cross-references.

import { textOf } from '../../edits/document/block.js';
import { equationAsText } from '../../html/mathml.js';
import { type ReferenceKind, SWITCHES, referenceText, titleOf } from '../../numbering/references.js';
import type { Field, Paragraph, ParagraphPiece } from './model.js';
import type { Warnings } from './warnings.js';

const NUMBER_KINDS = ['full', 'relative', 'number'] as const;

/** A REF field in a paragraph, and the pieces that show its result. */
export interface Reference {
  bookmark: string;
  kind: ReferenceKind;
  pieces: ParagraphPiece[];
}

function meaningOf({ instruction }: Field): Omit<Reference, 'pieces'> | undefined {
  const [, bookmark, rest] = /^\s*REF\s+"?([^\s"\\]+)(.*)/is.exec(instruction) ?? [];
  // These switches add "above" or "below", leave words out or change the case, which our references do not.
  if (!bookmark || /\\[ptdf#]|\\\*\s*(?!\s|MERGEFORMAT|CHARFORMAT)/i.test(rest!)) return undefined;
  return { bookmark, kind: NUMBER_KINDS.find((kind) => rest!.includes(SWITCHES[kind])) ?? 'text' };
}

/** Whether a piece is part of a number that a REF field shows. */
export function isCitedNumber({ fields }: ParagraphPiece): boolean {
  const field = fields?.at(-1);
  return !!field && (meaningOf(field)?.kind ?? 'text') !== 'text';
}

export function referencesIn({ pieces }: Paragraph): Reference[] {
  const found = new Map<Field, Reference | undefined>();
  for (const piece of pieces) {
    const field = piece.text ? piece.fields?.at(-1) : undefined;
    if (!field?.isClosed) continue;
    if (!found.has(field)) {
      const meaning = meaningOf(field);
      found.set(field, meaning && { ...meaning, pieces: [] });
    }
    found.get(field)?.pieces.push(piece);
  }
  return [...found.values()].filter((reference) => !!reference);
}

/** The words of a heading as the editor has them. */
export const titleIn = ({ pieces }: Paragraph) =>
  titleOf(
    pieces.map(({ text, equation }) => (equation?.mathml ? equationAsText(equation.mathml) : text)).join(''),
  );

/** The paragraph in which each bookmark starts. */
export function bookmarksIn(paragraphs: Paragraph[]): Map<string, Paragraph> {
  const bookmarks = new Map<string, Paragraph>();
  for (const paragraph of paragraphs)
    for (const { anchor } of paragraph.pieces)
      if (anchor?.of === 'bookmark' && !bookmarks.has(anchor.name)) bookmarks.set(anchor.name, paragraph);
  return bookmarks;
}

/** Replaces the pieces of each reference in a paragraph with the one that `pieceFor` returns, if any. */
export function replaceReferences(
  paragraph: Paragraph,
  pieceFor: (reference: Reference) => ParagraphPiece | undefined,
): void {
  const replaced = new Map<ParagraphPiece, ParagraphPiece[]>();
  for (const reference of referencesIn(paragraph)) {
    const piece = pieceFor(reference);
    if (piece) reference.pieces.forEach((old, at) => replaced.set(old, at ? [] : [piece]));
  }
  if (replaced.size) paragraph.pieces = paragraph.pieces.flatMap((piece) => replaced.get(piece) ?? piece);
}

/**
 * Makes a link that follows its target of each reference to a number or to a whole heading, and adds their bookmarks
 * to `targets`. Any other reference keeps the text that Word saved.
 */
export function linkReferences(
  paragraphs: Paragraph[],
  bookmarks: Map<string, Paragraph>,
  targets: Set<string>,
  warnings: Warnings | undefined,
): void {
  // Thousands of references may lead to one long heading.
  const titles = new Map<Paragraph, string>();
  const titleOfTarget = (heading: Paragraph) =>
    titles.get(heading) ?? titles.set(heading, titleIn(heading)).get(heading);
  for (const paragraph of paragraphs)
    replaceReferences(paragraph, ({ bookmark, kind: stated, pieces }) => {
      const target = bookmarks.get(bookmark);
      if (!target || pieces.some(({ picture }) => picture)) return undefined;
      const title = target.role.heading && stated === 'text' ? titleOfTarget(target) : undefined;
      const textAs = (kind: ReferenceKind) =>
        referenceText(kind, { numeral: target.numeral, title }, paragraph.numeral);
      // Word puts a direction mark before a number.
      const saved = titleOf(textOf(pieces).replace(/[\u200e\u200f]/g, ''));
      const says = (kind: ReferenceKind) => [saved, saved.replace(/\.(?=\(|$)/g, '')].includes(textAs(kind)!);
      // A bookmark may cover only some words of a heading, and the reference then must not show them all.
      const kind = stated === 'text' ? [stated].find(says) : ([stated, ...NUMBER_KINDS].find(says) ?? stated);
      const text = kind && textAs(kind);
      if (!text) return undefined;
      if (!says(kind)) warnings?.add('reference', saved);
      targets.add(bookmark);
      return { ...pieces[0]!, text, look: { ...pieces[0]!.look, linkHref: `#${bookmark}`, reference: kind } };
    });
}
