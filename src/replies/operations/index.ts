import { PLAN_OPERATIONS } from '../../protocol/operations.js';
import type { OperationReader } from './operation.js';

const table = () => import('./table.js');

/**
 * A loader for the reader of each operation that edits the document by naming segments or images. A reader's
 * code is loaded when a reply first uses it.
 */
export const EDIT_OPERATIONS: Record<string, () => Promise<OperationReader>> = {
  'format-text': async () => (await import('./format-text.js')).formatText,
  'set-block': async () => (await import('./blocks.js')).setBlock,
  'move-blocks': async () => (await import('./blocks.js')).moveBlocks,
  'remove-blocks': async () => (await import('./blocks.js')).removeBlocks,
  'insert-row': async () => (await table()).insertLine('row'),
  'insert-column': async () => (await table()).insertLine('column'),
  'remove-row': async () => (await table()).removeLine('row'),
  'remove-column': async () => (await table()).removeLine('column'),
  'order-rows': async () => (await table()).orderRows,
  'set-image': async () => (await import('./set-image.js')).setImage,
  'set-html': async () => (await import('./set-html.js')).setHtml,
  'replace-text': async () => (await import('./replace-text.js')).replaceText,
};

export const isEditOperation = (type: string) => Object.hasOwn(EDIT_OPERATIONS, type);

/** The types of all built-in operations. */
export const OPERATIONS = [...PLAN_OPERATIONS, ...Object.keys(EDIT_OPERATIONS)];
