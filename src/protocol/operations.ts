export const TARGETS = ['selection-preview', 'selection', 'document', 'insert'] as const;

/** The operations of a response that do not refer to segments. The operations that do are in `replies/operations`. */
export const PLAN_OPERATIONS = [
  'preview-suggestion',
  'replace-selection',
  'replace-document',
  'insert-below',
  'add-comment',
  'open-chat-panel',
  'open-review-panel',
] as const;
