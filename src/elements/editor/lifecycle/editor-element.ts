import type { LitElement } from 'lit';
import type { AiOptions } from '../../../ai/host.js';
import type { EditorOptions } from '../options/editor-options.js';

/** The element, as the parts that run for it see it. */
export type EditorElement = LitElement &
  Omit<EditorOptions, keyof AiOptions> &
  AiOptions & { readonly isReadOnly: boolean };
