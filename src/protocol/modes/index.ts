export const MODES = [
  'proofread',
  'rewrite',
  'shorten',
  'expand',
  'summarize',
  'translate',
  'justify',
] as const;

export type BuiltInMode = (typeof MODES)[number];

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

export function isBuiltInMode(id: string): id is BuiltInMode {
  return (MODES as readonly string[]).includes(id);
}

/** Whether a mode answers with a new version of its text, so that a long text can be sent in parts. */
export function isRewritingMode(mode: string): boolean {
  return !['summarize', 'chat', 'generate'].includes(mode);
}
