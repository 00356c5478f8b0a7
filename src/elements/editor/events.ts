import type { AiEvents } from '../../ai/host.js';
import type { RevisionInfo } from '../../history/revision.js';
import type { Connection, Peer } from '../../protocol/collaboration.js';
import type { RteError } from '../../protocol/errors.js';
import type { ReviewEvents } from '../../review/host.js';
import type { PanelName } from '../panels/index.js';
import type { EditorState } from './lifecycle/lifecycle.js';

/** The `detail` of each event that `<rte-editor>` dispatches. */
export interface EventDetails<Editor = unknown> extends AiEvents<Editor>, ReviewEvents {
  'ai-panel-toggle': { panel: PanelName; open: boolean };
  /** `remote` is set if the change came from another person or from `mergeValue()`. */
  input: { value: string; remote?: true };
  change: { value: string };
  'rte-connection': { connection: Connection };
  'rte-peers': { peers: Peer[] };
  'rte-ready': Record<string, never>;
  'rte-restart': Record<string, never>;
  'rte-revision': { revision: RevisionInfo };
  'rte-state-change': { state: EditorState };
  'rte-error': { error: RteError; causesRestart: boolean; actions: unknown[] };
}

/** Dispatches one of the editor's events. Returns false if a listener cancelled the event. */
export function emit<Type extends keyof EventDetails>(
  target: EventTarget,
  type: Type,
  detail: EventDetails[Type],
): boolean {
  const cancelable = type === 'ai-request' || type === 'ai-before-apply';
  return target.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true, cancelable }));
}

export function reportError(target: EventTarget, error: RteError): void {
  emit(target, 'rte-error', { error, causesRestart: false, actions: [] });
}

/** Wraps the element in the small interface through which the review and AI layers emit events and report errors. */
export const hostOf = <Target extends HTMLElement>(element: Target) => ({
  element,
  emit: (type: keyof EventDetails, detail: unknown) => emit(element, type, detail as never),
  report: (error: RteError) => reportError(element, error),
});
