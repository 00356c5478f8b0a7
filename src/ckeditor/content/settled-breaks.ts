import type { ModelDocumentFragment, ModelElement, ModelWriter } from 'ckeditor5';

/**
 * Normalises the formatting of each `<br>` on loading. CKEditor otherwise does so at the first edit in a block: it
 * removes the attributes that the following text lacks, comparing objects by identity. The source merge would take that
 * for part of the edit.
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
