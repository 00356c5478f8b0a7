import { createContext } from '@lit/context';
import type { Translate } from '../../i18n/index.js';
import type { Toolkit } from '../../ai/assistant.js';
import type { HistorySupport } from '../editor/lifecycle/history-support.js';

/** What an editor hands down to its panels. */
export interface EditorLink {
  editor: HTMLElement & { readonly aiToolkitLabel: string; readonly isReadOnly: boolean };
  /** Absent until the editor is ready, and while AI is off. */
  toolkit: Toolkit | undefined;
  /** Absent unless drafts or revisions are on. */
  history: HistorySupport | undefined;
  t: Translate;
  lang: string;
  scheme: 'light' | 'dark';
  /** Tells the editor that the page has placed a panel itself. Returns the function that takes this back. */
  claim(tag: string): () => void;
  /** The focus has left a panel. */
  blurred(event: FocusEvent): void;
}

export const editorLink = createContext<EditorLink>(Symbol.for('rte-ai-editor/link'));

/** A panel with `for` may be on the page before its editor is. */
export const editorArrivals = new EventTarget();
