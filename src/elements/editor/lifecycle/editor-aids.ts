import type { ClassicEditor } from 'ckeditor5';
import type { ReactiveController } from 'lit';
import { warn } from '../../../protocol/errors.js';
import type { EditorElement } from './editor-element.js';
import type { Runtime } from './runtime.js';

/** Loads the counts once the editor is ready, and the menus once it has the focus. Nothing waits for either. */
export class EditorAids implements ReactiveController {
  /** The counts' place in the status bar. It is there from the start, so that the page does not shift. */
  readonly counts = Object.assign(document.createElement('p'), {
    className: 'word-count',
    part: 'word-count',
  });
  #editor: ClassicEditor | undefined;
  /** For each aid that has started to load, the function to call when the options change. */
  #aids = new Map<string, (() => void) | undefined>();

  constructor(
    private readonly element: EditorElement,
    private readonly runtime: Runtime<EditorElement>,
  ) {
    element.addController(this);
    element.addEventListener('focusin', () => this.hostUpdated());
  }

  hostUpdated(): void {
    const { element, runtime } = this;
    const editor = runtime.handle?.editor;
    if (editor !== this.#editor) [this.#editor, this.#aids] = [editor, new Map<string, undefined>()];
    if (!editor || runtime.lifecycle.state !== 'ready') return;
    for (const refresh of this.#aids.values()) refresh?.();
    if (element.wordCount)
      this.#load(
        'word count',
        () => import('../../../ckeditor/counts/word-count.js'),
        ({ WordCount }) => {
          const counts = new WordCount(editor, this.counts);
          return () => counts.refresh();
        },
      );
    const since = editor.model.document.version;
    if ((element.selectionMenu || element.slashMenu) && element.shadowRoot!.activeElement)
      this.#load(
        'menus',
        () => import('../../../ckeditor/menus/index.js'),
        ({ addMenus }) =>
          addMenus(editor, {
            element,
            since,
            t: runtime.t,
            ai: element.aiToolkitEnabled ? runtime.ai?.menu : undefined,
            isCommenting: () =>
              !element.disabled && runtime.review?.review.queue.permissions.mode === 'comment',
          }),
      );
  }

  #load<Code>(name: string, load: () => Promise<Code>, add: (code: Code) => () => void): void {
    const [aids, editor] = [this.#aids, this.#editor];
    if (aids.has(name)) return;
    aids.set(name, undefined);
    load().then(
      (code) => editor === this.runtime.handle?.editor && aids.set(name, add(code)),
      () =>
        warn(
          'load-failed',
          `The code for the ${name} did not load, so the editor goes without. Reload the page.`,
        ),
    );
  }
}
