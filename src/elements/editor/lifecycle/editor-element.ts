import type { LitElement } from 'lit';
import type { AiOptions } from '../../../ai/host.js';
import type { EditorOptions } from '../options/editor-options.js';

/** The members of `<rte-editor>` that the lifecycle code uses. */
export type EditorElement = LitElement &
  Omit<EditorOptions, keyof AiOptions> &
  AiOptions & { readonly isReadOnly: boolean; readonly ready: Promise<void> };

/** Whether people can suggest and comment. An `editMode` that allows nothing else turns the feature on. */
export const hasPeople = ({ aiToolkitEnabled, reviewEnabled, editMode }: EditorElement) =>
  editMode !== 'edit' || (reviewEnabled ?? aiToolkitEnabled);

/** Whether the suggestion queue is needed, either for people or for the AI. */
export const hasReview = (element: EditorElement) => element.aiToolkitEnabled || hasPeople(element);
