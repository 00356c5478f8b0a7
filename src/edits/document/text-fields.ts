import type { RequestFields } from '../../protocol/types.js';
import { passagesOf, plainText, wholeRanges } from './passage.js';
import type { Capture } from './tracked-range.js';

/**
 * Builds the request fields that hold the text of the selection and of the document. Every request has them,
 * whatever its scope.
 */
export function textFieldsOf(
  { blocks, selection }: Capture,
  selectionHtml: () => string,
): Pick<RequestFields, 'selectionText' | 'documentText' | 'snapshot'> {
  const selected = passagesOf(blocks, selection);
  const [text, wholeText] = [plainText(selected), plainText(passagesOf(blocks, wholeRanges(blocks)))];
  const hasSelection = selected.length > 0;
  return {
    selectionText: text,
    documentText: wholeText,
    snapshot: { hasSelection, rangeHTML: hasSelection ? selectionHtml() : '', text, wholeText },
  };
}
