import type { ModelDocumentFragment, ModelElement, ModelWriter } from 'ckeditor5';

/**
 * At the first edit in a block, CKEditor takes from each `<br>` the formatting that the text after it lacks, and
 * takes equal objects for different. Done on loading, that is not mistaken for a part of the edit.
 */
export function settleBreaks(parent: ModelElement | ModelDocumentFragment, writer: ModelWriter): void {
  for (const child of parent.getChildren()) {
    if (!child.is('element')) continue;
    settleBreaks(child, writer);
    const next = child.name === 'softBreak' && child.nextSibling;
    if (!next || !next.is('$text')) continue;
    for (const [key, value] of [...child.getAttributes()]) {
      const wanted = next.getAttribute(key);
      if (wanted === value) continue;
      writer.removeAttribute(key, child);
      if (JSON.stringify(wanted) === JSON.stringify(value)) writer.setAttribute(key, wanted, child);
    }
  }
}
