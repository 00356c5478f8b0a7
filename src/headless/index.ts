// The package's entry `rte-ai-editor/document`: the editor's engine for Node and for workers.

export { RteError } from '../protocol/errors.js';
export type { AiResponse, Resolver, StyleGuide, Suggestion, ValueFormat } from '../protocol/types.js';
export type { NewSuggestion, SuggestValueOptions } from '../review/review-api.js';
export { openDocument } from './document.js';
export type { HeadlessDocument, OpenDocumentOptions, RunOptions, SuggestionRecord } from './document.js';
