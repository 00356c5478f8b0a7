// Prepares one version of a file for writing as HTML: its numbers, its cross-references and its tables of contents.

import { addEntries } from './contents.js';
import { type Block, type Paragraph, isTable, paragraphsIn } from './model.js';
import { addNumbers } from './numbers.js';
import { bookmarksIn, linkReferences, referencesIn } from './references.js';
import type { Warnings } from './warnings.js';

/**
 * Word adds a bookmark for each reference and each table of contents, and an element has only one id. So all links to
 * a heading or a clause are led to its first bookmark. Returns that bookmark for each of them.
 */
function shareBookmarks(
  paragraphs: Paragraph[],
  bookmarks: Map<string, Paragraph>,
  targets: Set<string>,
): Map<Paragraph, string> {
  const [ids, shared] = [new Map<Paragraph, string>(), new Map<string | undefined, string>()];
  for (const [name, paragraph] of bookmarks) {
    if (!targets.has(name) || !(paragraph.role.heading ?? paragraph.numeral)) continue;
    if (!ids.has(paragraph)) ids.set(paragraph, name);
    // A bookmark that a person has named may be the target of a link from outside.
    else if (/^_(?:Ref|Toc)\d+$/.test(name) && targets.delete(name))
      shared.set(`#${name}`, `#${ids.get(paragraph)}`);
  }
  for (const paragraph of shared.size ? paragraphs : [])
    paragraph.pieces = paragraph.pieces.map((piece) => {
      const linkHref = shared.get(piece.look.linkHref);
      return linkHref ? { ...piece, look: { ...piece.look, linkHref } } : piece;
    });
  return ids;
}

/** Changes `blocks`, which must be a version's own copy. Returns the bookmarks that links now point to. */
export function addOutline(blocks: Block[], linked: Set<string>, warnings?: Warnings): Set<string> {
  const [paragraphs, targets] = [[...paragraphsIn(blocks)], new Set(linked)];
  const bookmarks = bookmarksIn(paragraphs);
  const cited = paragraphs
    .flatMap(referencesIn)
    .flatMap(({ bookmark, kind }) => (kind !== 'text' && bookmarks.get(bookmark)) || []);
  addNumbers(paragraphs, new Set(cited), warnings);
  linkReferences(paragraphs, bookmarks, targets, warnings);
  addEntries(paragraphs, shareBookmarks(paragraphs, bookmarks, targets), targets, warnings);
  return targets;
}

/**
 * Writes the outline out as text, for Markdown, which has no numbering and no ids. A clause becomes a paragraph that
 * starts with its number, and a table of contents a list.
 */
export function withOutlineAsText(blocks: Block[], warnings?: Warnings): Block[] {
  return blocks.flatMap((block): Block[] => {
    if (isTable(block)) {
      for (const cell of block.rows.flatMap(({ cells }) => cells))
        cell.blocks = withOutlineAsText(cell.blocks, warnings);
      return [block];
    }
    const { numeral, entries, role } = block;
    const pieces = block.pieces.map((piece) =>
      piece.look.reference ? { ...piece, look: { ...piece.look, linkHref: undefined } } : piece,
    );
    if (numeral ?? entries) warnings?.add('numbersAsText');
    if (numeral)
      return [
        { pieces: [{ text: `${numeral.label} `, look: {} }, ...pieces], role: { ...role, list: undefined } },
      ];
    const list = { counter: '', instance: '', marker: 'bullet', start: 1, restarts: false };
    return (
      entries?.map(({ text, depth }) => ({
        pieces: [{ text, look: {} }],
        role: { list: { ...list, level: depth } },
      })) ?? [{ ...block, pieces }]
    );
  });
}
