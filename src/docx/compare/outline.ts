// Numbering, cross-references and tables of contents in a comparison.

import { readable, textOf } from '../../edits/document/block.js';
import type { GeneralHtmlValue } from '../../edits/document/general-html.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { NUMBERING, SEQUENCE } from '../../html/numbering-attributes.js';
import { attributesOf } from '../../numbering/markup.js';
import { titleOf } from '../../numbering/references.js';
import { writeScheme } from '../../numbering/scheme.js';
import {
  type Block,
  type ListPlace,
  type Paragraph,
  type ParagraphPiece,
  paragraphsIn,
} from '../read/model.js';
import { shownNumeralsOf } from '../read/numbers.js';
import { type Reference, bookmarksIn, referencesIn, replaceReferences } from '../read/references.js';
import { versionOf } from '../read/versions.js';
import type { Warnings } from '../read/warnings.js';
import type { Findings } from './findings.js';
import { keyOf as wordsOf } from './lines.js';

const htmlAttributesOn = (element: TreeElement) =>
  [...element.getAttributes()].flatMap(([, value]) => [(value as GeneralHtmlValue).attributes ?? {}]);

const newTextOf = (pieces: ParagraphPiece[]) => textOf(pieces.filter(({ deleted }) => !deleted));

const keyOf = ({ bookmark, kind }: Reference) => `${kind} ${bookmark}`;

/**
 * Gives each cross-reference in a file the text that it has in the baseline. A colleague who adds a clause has not edited
 * the references to the clauses after it, though Word has changed their text.
 */
export function keepReferences(
  blocks: Block[],
  base: Block[],
  { elements }: Capture,
  warnings: Warnings,
): void {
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
  // A Markdown document has a file's references as text, and those are not new.
  const wordings = new Set(paragraphs.map(({ pieces }) => textOf(pieces)));
  /** Whether a text is one that Word gives a reference, and has no words that the colleague typed into it. */
  const isComputed = ({ bookmark, kind }: Reference, text: string, was: string) =>
    kind === 'text'
      ? [was, newTextOf(targets.get(bookmark)?.pieces ?? [])].some((each) => titleOf(each) === titleOf(text))
      : text.split(/\s/).length <= was.split(/\s/).length;
  for (const paragraph of written) {
    const isKnown = wordings.has(newTextOf(paragraph.pieces));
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
      if (deleted || (kind === 'text' && !targets.get(bookmark)?.role.heading)) return undefined;
      // A new reference can lead only to an id that the document has. Otherwise it comes as plain text.
      const isLed = ids.has(bookmark);
      if (!isLed && !isKnown) warnings.add('newReference', text);
      const link = isLed ? { linkHref: `#${bookmark}`, reference: kind } : { linkHref: undefined };
      return as({ text, look: { ...piece.look, ...link } });
    });
  }
}

const contentsIn = (paragraphs: Paragraph[]) => paragraphs.filter(({ role }) => role.contents).length;

/** Each numbered paragraph with its words, and with the form of its label whatever its count. */
const numberedIn = (paragraphs: Paragraph[]) =>
  shownNumeralsOf(paragraphs).map(([paragraph, [{ level }, { label, place }]]) => ({
    key: `${paragraph.role.heading ?? 0} ${level} ${wordsOf([paragraph])}`,
    form: `${place.scheme[level]!.format} ${place.scheme[level]!.text.replace(/%\d/g, '%').trim()}`,
    label,
    paragraph,
  }));

/** The first paragraph whose number differs for another reason than that paragraphs came, went or moved before it. */
function numberedOtherwise(written: Paragraph[], base: Paragraph[]): Paragraph | undefined {
  const [own, known] = [numberedIn(written), numberedIn(base)];
  for (let at = 0; at < own.length && own[at]!.key === known[at]?.key; at++)
    if (own[at]!.label !== known[at]!.label) return own[at]!.paragraph;
  const [keys, forms] = [
    new Set(known.map(({ key }) => key)),
    new Set(known.map(({ key, form }) => form + key)),
  ];
  const restyled = own.find(({ key, form }) => keys.has(key) && !forms.has(form + key));
  if (restyled) return restyled.paragraph;

  // A list item that gains or loses its number has another type, which is suggested. A heading keeps its type.
  const numbered = new Set([...own, ...known].map(({ paragraph }) => paragraph));
  const keyOfHeading = (heading: Paragraph) => `${heading.role.heading} ${wordsOf([heading])}`;
  const [headings, earlier] = [written, base].map((all) => all.filter(({ role }) => role.heading));
  const states = new Set(earlier!.map((each) => `${numbered.has(each)} ${keyOfHeading(each)}`));
  return headings!.find((each) => {
    const has = (isNumbered: boolean) => states.has(`${isNumbered} ${keyOfHeading(each)}`);
    return !has(numbered.has(each)) && has(!numbered.has(each));
  });
}

/**
 * Names the differences in numbering and in tables of contents, which a review does not bring in. `exportedTables` is
 * how many tables of contents the exported version had, if that is known.
 */
export function warnOfOutline(
  blocks: Block[],
  base: Block[],
  exportedTables: number | undefined,
  warnings: Warnings,
): void {
  const [written, known] = [[...paragraphsIn(versionOf(blocks, 'new'))], [...paragraphsIn(base)]];
  const tables = contentsIn(written);
  if (tables !== contentsIn(known) && tables !== exportedTables) warnings.add('change', 'Table of contents');
  const other = numberedOtherwise(written, known);
  if (other) warnings.add('otherNumbering', readable(wordsOf([other])).trim());
}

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
