import type { Editor } from 'ckeditor5';
import type { Assistant } from '../../../ai/assistant.js';
import type { Translate } from '../../../i18n/index.js';
import { asRteError } from '../../../protocol/errors.js';
import type { Review } from '../../../review/review.js';
import { reportError } from '../events.js';
import type { EditorElement } from './editor-element.js';

interface Parts {
  element: EditorElement;
  assistant: Assistant;
  review: Review;
  editor: Editor;
  t: Translate;
}

interface Aid {
  /** The option's value, which is falsy while the aid is off. The aid restarts whenever the value changes. */
  setting(element: EditorElement): unknown;
  /** Loads the aid. Resolves to a function that starts the aid and returns its stop function. */
  load(): Promise<(parts: Parts) => () => void>;
}

const AIDS: Aid[] = [
  {
    setting: ({ styleGuide }) => styleGuide,
    async load() {
      const { holdToGuide } = await import('../../../ai/writing/style-check.js');
      return ({ review, element }) => holdToGuide(review.queue, element.styleGuide!);
    },
  },
  {
    // Templates give a new function with each rendering, so the resolver is read for each request.
    setting: ({ liveCheck }) => !!liveCheck,
    async load() {
      const [{ LiveCheck }, { openShownText }] = await Promise.all([
        import('../../../ai/writing/live-check.js'),
        import('../../../ckeditor/writing/shown-text.js'),
      ]);
      return ({ assistant: { context }, review, editor }) => {
        const check = new LiveCheck(context, review, (own) => openShownText(editor, context.reader, own));
        return () => check.stop();
      };
    },
  },
  {
    setting: ({ autocomplete }) => !!autocomplete,
    async load() {
      const [{ autocomplete }, { openGreyText }] = await Promise.all([
        import('../../../ai/writing/autocomplete.js'),
        import('../../../ckeditor/writing/grey-text.js'),
      ]);
      return ({ assistant, review, editor, t }) =>
        autocomplete(assistant.context, review, (listener) => openGreyText(editor, t, listener));
    },
  },
];

interface Running {
  setting: unknown;
  document: unknown;
  started?: Promise<void>;
  stop?: () => void;
}

/** Runs the style guide, live checking and autocomplete while their options are on. Each loads only then. */
export class WritingAids {
  readonly #running = new Map<Aid, Running>();

  /** Resolves once every enabled aid has started, or has failed to load. */
  async follow(parts: Parts): Promise<void> {
    const { document } = parts.review;
    for (const aid of AIDS) {
      const setting = document && aid.setting(parts.element);
      const old = this.#running.get(aid);
      if (old && old.setting === setting && old.document === document) continue;
      this.#running.delete(aid);
      old?.stop?.();
      if (!setting) continue;
      const running: Running = { setting, document };
      this.#running.set(aid, running);
      running.started = this.#start(aid, running, parts);
    }
    for (const { started } of [...this.#running.values()]) await started;
  }

  async #start(aid: Aid, running: Running, parts: Parts): Promise<void> {
    try {
      const start = await aid.load();
      const isWanted = aid.setting(parts.element) && parts.review.document === running.document;
      if (this.#running.get(aid) !== running) return;
      if (isWanted) running.stop = start(parts);
      else this.#running.delete(aid);
    } catch (thrown) {
      reportError(
        parts.element,
        asRteError(thrown, 'load-failed', 'A writing aid did not load. Reload the page'),
      );
    }
  }
}
