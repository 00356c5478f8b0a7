// Numbering, cross-references and tables of contents in a comparison.

import { textOf } from '../../edits/document/block.js';
import type { GeneralHtmlValue } from '../../edits/document/general-html.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { NUMBERING, SEQUENCE } from '../../html/numbering-attributes.js';
import { attributesOf } from '../../numbering/markup.js';
import { titleOf } from '../../numbering/references.js';
import { writeScheme } from '../../numbering/scheme.js';
import { type Block, type ListPlace, type ParagraphPiece, paragraphsIn } from '../read/model.js';
import { type Reference, bookmarksIn, referencesIn, replaceReferences } from '../read/references.js';
import type { Findings } from './findings.js';

const htmlAttributesOn = (element: TreeElement) =>
  [...element.getAttributes()].flatMap(([, value]) => [(value as GeneralHtmlValue).attributes ?? {}]);

const newTextOf = (pieces: ParagraphPiece[]) => textOf(pieces.filter(({ deleted }) => !deleted));

const keyOf = ({ bookmark, kind }: Reference) => `${kind} ${bookmark}`;

/**
 * Gives each cross-reference in a file the text that it has in the baseline. A colleague who adds a clause has not edited
 * the references to the clauses after it, though Word has changed their text.
 */
export function keepReferences(blocks: Block[], base: Block[], { elements }: Capture): void {
  const paragraphs = [...paragraphsIn(base)];
  const bookmarks = bookmarksIn(paragraphs);
  const texts = new Map<string, string[]>();
  for (const reference of paragraphs.flatMap(referencesIn)) {
    if (reference.kind === 'text' && !bookmarks.get(reference.bookmark)?.role.heading) continue;
    if (!texts.has(keyOf(reference))) texts.set(keyOf(reference), []);
    texts.get(keyOf(reference))!.push(textOf(reference.pieces));
  }
  const written = [...paragraphsIn(blocks)];
  const targets = bookmarksIn(written);
  const ids = new Set(elements.flatMap((element) => htmlAttributesOn(element).map(({ id }) => id)));
  /** Whether a text is one that Word gives a reference, and has no words that the colleague typed into it. */
  const isComputed = ({ bookmark, kind }: Reference, text: string, was: string) =>
    kind === 'text'
      ? [was, newTextOf(targets.get(bookmark)?.pieces ?? [])].some((each) => titleOf(each) === titleOf(text))
      : text.split(/\s/).length <= was.split(/\s/).length;
  for (const paragraph of written)
    replaceReferences(paragraph, (reference) => {
      const { bookmark, kind, pieces } = reference;
      const [known, piece, text] = [texts.get(keyOf(reference)), pieces[0]!, newTextOf(pieces)];
      const { inserted, deleted } = piece.fields!.at(-1)!.tracked ?? {};
      const as = (fields: Partial<ParagraphPiece>) => ({ ...piece, inserted, deleted, ...fields });
      if (known && !inserted) {
        // A relative reference reads differently from place to place, so those to one target are taken in their order.
        const was = known.length > 1 ? known.shift()! : known[0]!;
        return deleted || isComputed(reference, text, was) ? as({ text: was }) : undefined;
      }
      if (kind === 'text' || deleted) return undefined;
      // A new reference can lead only to an id that the document has. Otherwise it comes as plain text.
      const link = ids.has(bookmark)
        ? { linkHref: `#${bookmark}`, reference: kind }
        : { linkHref: undefined };
      return as({ text, look: { ...piece.look, ...link } });
    });
}

/** How many tables of contents some blocks have. */
export const contentsIn = (blocks: Block[]) =>
  [...paragraphsIn(blocks)].filter(({ role }) => role.contents).length;

/**
 * The attributes for a new list that begins with this item, if it is a list of clauses. It joins the nearest numbering
 * before the block `near` that has the same scheme, or else any.
 */
export function numberingFor(
  { scheme, level, marker, counter }: ListPlace,
  near: number,
  { asked }: Findings,
) {
  if (!scheme || marker === 'bullet') return undefined;
  const sequences = asked.capture.elements.map((element) =>
    htmlAttributesOn(element).find((attributes) => attributes[NUMBERING] === writeScheme(scheme)),
  );
  const joined = sequences.slice(0, near + 1).findLast(Boolean) ?? sequences.find(Boolean);
  if (!joined && scheme[level]!.text === `%${level + 1}.`) return undefined;
  const sequence = joined ? (joined[SEQUENCE] ?? '') : counter.replace(' ', '-');
  const attributes = Object.entries(attributesOf({ sequence, scheme, level }, 0)).filter(
    ([, value]) => value,
  );
  return { htmlOlAttributes: { attributes: Object.fromEntries(attributes) } };
}
