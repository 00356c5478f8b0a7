import type { LitElement } from 'lit';
import type { AiOptions } from '../../../ai/host.js';
import type { EditorOptions } from '../options/editor-options.js';

/** The element, as the parts that run for it see it. */
export type EditorElement = LitElement &
  Omit<EditorOptions, keyof AiOptions> &
  AiOptions & { readonly isReadOnly: boolean };

/** Whether people can suggest and comment. A mode in which they can do nothing else turns that on. */
export const hasPeople = ({ aiToolkitEnabled, reviewEnabled, editMode }: EditorElement) =>
  editMode !== 'edit' || (reviewEnabled ?? aiToolkitEnabled);

/** The AI's suggestions need the queue too. */
export const hasReview = (element: EditorElement) => element.aiToolkitEnabled || hasPeople(element);
