export const TARGETS = ['selection-preview', 'selection', 'document', 'insert'] as const;

export const OPERATIONS = [
  'preview-suggestion',
  'replace-selection',
  'replace-document',
  'insert-below',
  'add-comment',
  'open-chat-panel',
  'open-review-panel',
] as const;
