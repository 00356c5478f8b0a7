import type { Editor } from 'ckeditor5';
import type { Translate } from '../../i18n/index.js';
import type { RteError } from '../../protocol/errors.js';
import type { ImageProvider } from '../images/provider.js';
import type { Widget } from '../widgets/definition.js';

/** All that these plugins know of the element. Its options are read anew each time, since they can change. */
export interface MediaHost {
  readonly element: HTMLElement & {
    widgets: readonly Widget[];
    imageProvider: ImageProvider | null;
    pasteMarkdown: boolean;
    addController(controller: { hostDisconnected(): void }): void;
    removeController(controller: { hostDisconnected(): void }): void;
  };
  /** Calls `listener` when one of those options has changed. Returns the function that ends this. */
  subscribe(listener: (option: 'widgets' | 'imageProvider') => void): () => void;
  /** Reports a failure that no caller is waiting for. */
  report(error: RteError): void;
  /** Leads the writer through the import of a Word file, or with none, through an export. */
  offerWord(file?: File): void;
}

/** It travels in a function, because CKEditor makes a deep copy of everything else in its configuration. */
export function mediaOf(editor: Editor): { host: MediaHost; t: Translate } {
  return (editor.config.get('rte.media') as () => ReturnType<typeof mediaOf>)();
}
