// Writes the runs that begin and end a Word field. The runs between them are the field's saved result.

import { type ParagraphChild, TextRun, type XmlComponent } from 'docx';
import type { Mark } from './review/marks.js';
import type { Revisions } from './review/revisions.js';
import { xmlElement } from './xml-element.js';

/** If `mark` is a tracked insertion or deletion, the field as a whole is inserted or deleted. */
export function fieldRuns(
  instruction: string,
  mark: Mark | undefined,
  revisions: Revisions | undefined,
): [start: ParagraphChild[], end: ParagraphChild] {
  const tracked = { inserted: mark?.inserted, deleted: mark?.deleted };
  const run = (child: XmlComponent) => {
    const options = { children: [child as never] };
    return revisions ? revisions.run(options, tracked, undefined) : new TextRun(options);
  };
  const sign = (fldCharType: string) => run(xmlElement('fldChar', { fldCharType }));
  const code = xmlElement(tracked.deleted === undefined ? 'instrText' : 'delInstrText');
  return [[sign('begin'), run(code.addChildElement(instruction)), sign('separate')], sign('end')];
}
