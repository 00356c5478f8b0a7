import type { Editor } from 'ckeditor5';
import type { ReactiveController, ReactiveElement } from 'lit';
import type { MediaHost } from '../../../ckeditor/media/host.js';
import type { Widgets } from '../../../ckeditor/widgets/widgets.js';

import { type RteError, asRteError, notReady } from '../../../protocol/errors.js';
import { reportError } from '../events.js';
import { areSame } from '../options/same-settings.js';
import type { WordHost, WordParts } from '../word/host.js';
import type { WordSupport } from '../word/word-support.js';

type Element = ReactiveElement & MediaHost['element'] & WordHost['element'] & { editor: Editor | undefined };
type Listener = Parameters<MediaHost['subscribe']>[0];

/** Connects the editor's plugins for images, widgets and Word files to the element's options and events. */
export class MediaSupport implements MediaHost, ReactiveController {
  readonly #listeners = new Set<Listener>();
  readonly #seen = new Map<string, unknown>();
  #word: WordSupport | undefined;

  constructor(
    readonly element: Element,
    private readonly parts: () => WordParts,
  ) {
    element.addController(this);
  }

  hostUpdated(): void {
    for (const option of ['widgets', 'imageProvider'] as const) {
      if (areSame(this.#seen.get(option), this.element[option])) continue;
      this.#seen.set(option, this.element[option]);
      for (const listener of this.#listeners) listener(option);
    }
  }

  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  report(error: RteError): void {
    reportError(this.element, error);
  }

  insertWidget(name: string, attributes: unknown): void {
    const { editor } = this.element;
    if (!editor) throw notReady();
    this.hostUpdated();
    (editor.plugins.get('RteWidgets') as Widgets).insert(name, attributes);
  }

  offerWord(file?: File): void {
    this.word()
      .then((word) => (file ? word.offerImport(file) : word.offerExport()))
      .catch((thrown) => this.report(asRteError(thrown, 'load-failed', 'Word files are not available')));
  }

  async word(): Promise<WordSupport> {
    const { WordSupport } = await import('../word/word-support.js').catch((thrown) => {
      throw asRteError(thrown, 'load-failed', 'The code for Word files did not load');
    });
    return (this.#word ??= new WordSupport(this.element, ...this.parts()));
  }
}
