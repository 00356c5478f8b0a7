import type { Editor } from 'ckeditor5';
import type { ReactiveController, ReactiveElement } from 'lit';
import type { MediaHost } from '../../../ckeditor/media/host.js';
import type { Widgets } from '../../../ckeditor/widgets/widgets.js';
import { type Exportable, exportEditor } from '../../../docx/browser-export.js';
import { type RteError, notReady } from '../../../protocol/errors.js';
import { reportError } from '../events.js';
import { areSame } from '../options/same-settings.js';

type Element = ReactiveElement & MediaHost['element'] & Exportable & { editor: Editor | undefined };
type Listener = Parameters<MediaHost['subscribe']>[0];

/** Read from the model, since the text on screen also shows pending suggestions. */
function firstHeading({ model }: Editor): string | undefined {
  const blocks = [...model.document.getRoot()!.getChildren()];
  const heading = blocks.find((block) => block.is('element') && /^heading[12]$/.test(block.name));
  if (!heading?.is('element')) return undefined;
  return [...heading.getChildren()].map((node) => (node.is('$text') ? node.data : ' ')).join('');
}

/** The element's side of images, widgets and the Word export. */
export class MediaSupport implements MediaHost, ReactiveController {
  readonly #listeners = new Set<Listener>();
  readonly #seen = new Map<string, unknown>();

  constructor(readonly element: Element) {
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

  async exportDocx(): Promise<string[]> {
    const codes: string[] = [];
    const title = this.element.editor && firstHeading(this.element.editor);
    await exportEditor(this.element, { title, onWarning: ({ code }) => codes.push(code) });
    return codes;
  }
}
