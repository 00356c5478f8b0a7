import { asRteError, invalidArgument } from '../../../protocol/errors.js';
import type { Suggestion } from '../../../protocol/types.js';
import type { SuggestValueOptions } from '../../../review/review-api.js';
import type { Content } from '../form/content.js';
import type {
  MergeValueOptions,
  MergeValueResult,
  OpenConflicts,
  OtherVersions,
  RunningEditor,
} from './other-versions.js';

interface VersionHost {
  content: Content;
  /** Resolves once the editor is ready. */
  running(): Promise<RunningEditor>;
  /** Called after `version` was taken in. `hasChanged` is false if the value has stayed as it was. */
  merged(version: string, hasChanged: boolean): void;
}

const loadCode = () =>
  Promise.all([import('./other-versions.js'), import('../../../ckeditor/value/other-version.js')]);

/** Throws unless the version and the options are strings, and the versions among them are within the limits of a value. */
function check(content: Content, method: string, value: unknown, options: Record<string, unknown>): void {
  if (typeof value !== 'string') throw invalidArgument(`${method}() needs the other version as a string.`);
  const wrong = Object.keys(options).find((name) => typeof (options[name] ?? '') !== 'string');
  if (wrong) throw invalidArgument(`The "${wrong}" of ${method}() must be a string.`);
  const refusal = content.refusalOf(value) ?? content.refusalOf((options.base as string | undefined) ?? '');
  if (refusal) throw refusal;
}

/**
 * Runs the calls of `mergeValue()` and `suggestValue()`, and each restoring, in the order in which they were made. A call
 * may have to wait, as for its code to load, so this class notes what happens to the value meanwhile.
 */
export class VersionSupport {
  #turn: Promise<unknown> = Promise.resolve();
  #code: ReturnType<typeof loadCode> | undefined;
  /** The last version that is still waiting to be taken in. */
  #waiting: { value: string } | undefined;

  constructor(private readonly host: VersionHost) {}

  async merge(value: string, options?: MergeValueOptions): Promise<MergeValueResult> {
    if (typeof (options ?? {}) !== 'object')
      throw invalidArgument('mergeValue() takes its options as an object.');
    const { base, author } = options ?? {};
    check(this.host.content, 'mergeValue', value, { base, author });
    const { content } = this.host;
    const [edits, replaced, call] = [content.edits, this.#waiting?.value ?? content.read(), { value }];
    this.#waiting = call;
    try {
      const result = await this.#inTurn((versions) => {
        const before = content.read();
        // What the writer typed while the call waited came after it, and so stays even without a `base`.
        const from = base ?? (content.edits === edits ? before : replaced);
        const conflicts = versions.merge(value, { base: from, author });
        const after = content.read();
        this.host.merged(value, after !== before);
        return { value: after, conflicts };
      });
      return result ?? { value: content.read(), conflicts: [] };
    } finally {
      if (this.#waiting === call) this.#waiting = undefined;
    }
  }

  async suggest(value: string, options?: SuggestValueOptions): Promise<Suggestion[]> {
    const { author, reason } = options ?? {};
    check(this.host.content, 'suggestValue', value, { author, reason });
    return (await this.#inTurn((versions) => versions.suggest(value, { author, reason }))) ?? [];
  }

  /**
   * Makes the changes from `base` to `version` as one edit that can be undone. Resolves to `undefined` if the page has
   * written another document meanwhile, so that nothing was restored.
   */
  async restore(
    version: string,
    base: string,
    author?: string,
  ): Promise<{ conflicts?: OpenConflicts } | undefined> {
    const refusal = this.host.content.refusalOf(version);
    if (refusal) throw refusal;
    return this.#inTurn((versions) => ({ conflicts: versions.restore(version, base, author) }));
  }

  /** Loads the comparison. A caller that expects to need it can do so early. */
  load(): ReturnType<typeof loadCode> {
    return (this.#code ??= loadCode().catch((thrown) => {
      this.#code = undefined;
      throw asRteError(thrown, 'load-failed', 'A part of the editor did not load, so nothing was changed');
    }));
  }

  /**
   * Runs `work` in one go, so that no key can come between its steps. If the page has written `value` since the call,
   * that is another document, and the work is left out.
   */
  #inTurn<Result>(work: (versions: OtherVersions) => Result): Promise<Result | undefined> {
    const { content } = this.host;
    const { writes } = content;
    const done = this.#turn.then(async () => {
      const [{ OtherVersions }, code] = await this.load();
      let editor = await this.host.running();
      // To change the text under an input method would cut short the word that it is composing.
      while (editor.handle.editor.editing.view.document.isComposing) {
        await new Promise((resolve) => setTimeout(resolve, 50));
        editor = await this.host.running();
      }
      const later = (next: (versions: OtherVersions | undefined) => void) => {
        if (content.writes !== writes) return next(undefined);
        // This fails only if the editor has stopped, which is reported elsewhere.
        this.#inTurn(next).catch(() => next(undefined));
      };
      return content.writes === writes ? work(new OtherVersions(editor, code, content, later)) : undefined;
    });
    this.#turn = done.catch(() => {});
    return done;
  }
}
