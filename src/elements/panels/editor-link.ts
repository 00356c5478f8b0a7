import { createContext } from '@lit/context';
import type { ClassicEditor } from 'ckeditor5';
import type { LitElement } from 'lit';
import type { Assistant } from '../../ai/assistant.js';
import type { RevisionLog } from '../../history/revision-log.js';
import type { Translate } from '../../i18n/index.js';
import type { RteError } from '../../protocol/errors.js';
import type { Observable } from '../../protocol/observable.js';
import type { Review } from '../../review/review.js';
import type { OpenPanels } from './open-panels.js';

/** State that a panel shows. The panel renders again whenever the state notifies. */
export type Source = Pick<Observable, 'subscribe'>;

/** What an editor hands down to its panels. */
export interface EditorLink {
  editor: LitElement & {
    readonly editor: ClassicEditor | undefined;
    readonly aiToolkitEnabled: boolean;
    readonly aiToolkitLabel: string;
    readonly isReadOnly: boolean;
    /** Absent while people cannot suggest and comment. */
    readonly review: unknown;
  };
  panels: OpenPanels;
  /** `review` and `assistant` are absent until the editor is ready, and while their features are off. */
  review: Review | undefined;
  assistant: Assistant | undefined;
  /** Absent unless drafts or revisions are on. */
  history: (Source & { readonly log: RevisionLog | undefined }) | undefined;
  t: Translate;
  lang: string;
  /** The direction of the controls, which may differ from the direction of the text. */
  dir: 'ltr' | 'rtl';
  scheme: 'light' | 'dark';
  /** Tells the editor that the page has placed a panel itself. Returns the function that takes this back. */
  claim(tag: string): () => void;
  /** Called when the focus leaves an element of a panel. */
  blurred(event: FocusEvent): void;
  report(error: RteError): void;
}

export const editorLink = createContext<EditorLink>(Symbol.for('rte-ai-editor/link'));

/** Dispatches `arrival` when an editor connects, since a panel with `for` may be on the page before its editor. */
export const editorArrivals = new EventTarget();
