import type { Connection } from '../../../protocol/collaboration.js';
import { asRteError, warn } from '../../../protocol/errors.js';
import { reportError } from '../events.js';
import type { RunningEditor } from '../live/live-editor.js';
import type { LiveHost, LiveSession } from '../live/live-session.js';
import type { EditorElement } from './editor-element.js';

const importCode = ({ valueFormat }: EditorElement) =>
  Promise.all([
    import('../live/live-session.js'),
    import('../../../ckeditor/live/index.js'),
    valueFormat === 'markdown' && import('../../../collaboration/text/markdown-rules.js'),
  ]);

/** The shared document that the options ask for, if they ask for one, and the way to it. */
function sharedDocumentOf({ collaboration, collaborationUrl, aiToolkitPersistenceKey }: EditorElement) {
  if (collaboration) return [collaboration.doc, collaboration.awareness];
  return collaborationUrl && aiToolkitPersistenceKey
    ? [aiToolkitPersistenceKey, collaborationUrl]
    : undefined;
}

export const isLive = (element: EditorElement) => !!sharedDocumentOf(element);

/** Starts and ends live editing to match the options. Its code loads only if they ask for it. */
export class LiveSupport {
  session: LiveSession | undefined;

  #shared: unknown[] | undefined;
  #editor: RunningEditor | undefined;
  #starting: Promise<void> | undefined;

  constructor(private readonly host: LiveHost) {}

  get connection(): Connection | undefined {
    return isLive(this.host.element) ? (this.session?.connection ?? 'connecting') : undefined;
  }

  /** Until the shared document is there, an edit would be made to a text that is about to be replaced. */
  get isLocked(): boolean {
    return isLive(this.host.element) && (this.session?.isLocked ?? true);
  }

  /** Starts the download early. If it fails, `follow()` reports that. */
  async preload(): Promise<void> {
    if (isLive(this.host.element)) await importCode(this.host.element).catch(() => {});
  }

  /** Joins the document with this editor. Resolves once the document is shown, or is known not to come for now. */
  async attach(editor: RunningEditor): Promise<void> {
    const { collaborationUrl } = this.host.element;
    if (collaborationUrl && !isLive(this.host.element))
      warn(
        'missing-persistence-key',
        'Editing is not live until "aiToolkitPersistenceKey" names the document.',
      );
    this.#editor = editor;
    this.follow();
    this.session?.attach(editor);
    await this.#starting;
  }

  /** Lets go of an editor that is stopping. `value` is its last content. */
  detach(value: string): void {
    this.#editor = undefined;
    this.session?.detach(value);
  }

  follow(): void {
    const { element } = this.host;
    const shared = element.isConnected ? sharedDocumentOf(element) : undefined;
    if (shared?.[0] === this.#shared?.[0] && shared?.[1] === this.#shared?.[1]) return;
    this.session?.close(!!shared && shared[0] !== this.#shared?.[0]);
    this.session = this.#starting = undefined;
    this.#shared = this.#editor && shared;
    if (this.#shared) this.#starting = this.#start(this.#shared);
    this.host.changed();
  }

  async #start(shared: unknown[]): Promise<void> {
    try {
      const [{ LiveSession }, editorCode] = await importCode(this.host.element);
      if (shared !== this.#shared) return;
      this.session = new LiveSession(this.host, editorCode);
      if (this.#editor) this.session.attach(this.#editor);
      await this.session.settled;
    } catch (thrown) {
      const context = 'Live editing did not load, so the text is locked. Reload the page';
      reportError(this.host.element, asRteError(thrown, 'load-failed', context));
    }
  }
}
