// Warns about what a reader sees on the page around the text: headers, footers, watermarks, columns and the like.

import type { Work } from '../../edits/work.js';
import { type Package, type Relations, partsOfType } from './package.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, findAll } from './xml.js';

/** The elements that show something in a header or footer, even without text. */
const SHOWN = ['drawing', 'pict', 'object', 'sym', 'fldSimple', 'instrText', 'pgNum', 'm:oMath'];

export function* checkMargins(parts: Package, relations: Relations, warnings: Warnings): Work<void> {
  const texts = new Set<string>();
  let isFilled = false;
  for (const name of new Set(['header', 'footer'].flatMap((type) => partsOfType(relations, type)))) {
    const margin = yield* parts.xml(name);
    if (!margin) continue;
    isFilled ||= findAll(margin, SHOWN).length > 0;
    // A watermark such as "DRAFT" is text along a path. It comes first, since a long warning is cut.
    const marks = findAll(margin, ['v:textpath']).map(({ attributes }) => attributes.string ?? '');
    const lines = findAll(margin, ['p']).map((line) =>
      findAll(line, ['t', 'tab', 'ptab']).reduce(
        (all, { name, text }) => all + (name === 't' ? text : ' '),
        '',
      ),
    );
    for (const text of [...marks, ...lines]) if (text.trim()) texts.add(text.replace(/\s+/g, ' ').trim());
  }
  if (isFilled || texts.size) warnings.add('header', [...texts].join(' | '));
}

/** Checks a section's `sectPr`. */
export function checkSection(section: Xml | undefined, warnings: Warnings): void {
  const hasColumns = Number(childOf(section, 'cols')?.attributes.num) > 1;
  const hasBorder = childOf(section, 'pgBorders')?.children.length;
  if (hasColumns || hasBorder || Number(childOf(section, 'lnNumType')?.attributes.countBy))
    warnings.add('layout');
}
