// Makes a table of contents follow the headings.

import type { ModelElement, ModelWriter } from 'ckeditor5';
import { canonicalJson } from '../../edits/document/style.js';
import type { Entry } from '../../html/contents.js';
import { entriesOf, isListed, ranksOf } from '../../numbering/contents.js';
import { Ids } from './ids.js';
import type { Outline, Section } from './outline.js';

function listedIn({ headings }: Outline, levels: string): Section[] {
  const ranks = ranksOf(levels);
  return headings.filter(
    ({ rank, title, isUnlisted }) => !isUnlisted && isListed({ rank: rank!, title: title! }, ranks),
  );
}

export const entriesFor = (outline: Outline, levels: string, ids: Ids): Entry[] =>
  entriesOf(
    listedIn(outline, levels).map((each) => ({
      rank: each.rank!,
      title: each.title!,
      label: each.numeral?.label,
      id: ids.of(each),
    })),
    ranksOf(levels),
  );

/** The heading that is the document's title: the first one, if it is the only `<h1>` and has no number. */
export function titleIn({ headings }: Outline): Section | undefined {
  const [first, ...others] = headings;
  const isAlone = first?.rank === 1 && others.length > 0 && others.every(({ rank }) => rank !== 1);
  return isAlone && !first.numeral ? first : undefined;
}

export function updateContents(writer: ModelWriter, outline: Outline): void {
  if (!outline.contents.length) return;
  const typedIn = writer.batch.isTyping && (writer.model.document.selection.focus?.parent as ModelElement);
  const ids = new Ids(outline, ({ blocks }) => blocks[0] === typedIn);
  for (const table of outline.contents) {
    const levels = table.getAttribute('levels') as string;
    for (const heading of listedIn(outline, levels)) ids.write(writer, heading);
    const entries = entriesFor(outline, levels, ids);
    if (canonicalJson(entries) !== canonicalJson(table.getAttribute('entries')))
      writer.setAttribute('entries', entries, table);
  }
}
