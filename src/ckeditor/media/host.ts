import type { Editor } from 'ckeditor5';
import type { Translate } from '../../i18n/index.js';
import type { RteError } from '../../protocol/errors.js';
import type { ImageProvider } from '../images/provider.js';
import type { Widget } from '../widgets/definition.js';

/** The part of `<rte-editor>` that the media plugins use. They read its options on each use, since those can change. */
export interface MediaHost {
  readonly element: HTMLElement & {
    widgets: readonly Widget[];
    imageProvider: ImageProvider | null;
    pasteMarkdown: boolean;
    addController(controller: { hostDisconnected(): void }): void;
    removeController(controller: { hostDisconnected(): void }): void;
  };
  /** Calls `listener` when one of these options has changed. Returns a function that unsubscribes. */
  subscribe(listener: (option: 'widgets' | 'imageProvider') => void): () => void;
  /** Reports a failure that no caller is waiting for. */
  report(error: RteError): void;
  /** Leads the writer through the import of a Word file, or through an export if no file is given. */
  offerWord(file?: File): void;
}

/**
 * The editor's host and translator. The configuration holds them inside a function, because CKEditor makes a deep copy
 * of every other value.
 */
export function mediaOf(editor: Editor): { host: MediaHost; t: Translate } {
  return (editor.config.get('rte.media') as () => ReturnType<typeof mediaOf>)();
}
