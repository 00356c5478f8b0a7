// Saves the document as a site would: after each edit, and never over a newer version. Until a save has succeeded,
// the editor's own draft holds the edit.
import { loadContent, loadLast, saveContent, saveNew } from './document-store.js';

const CONFLICT =
  'Another tab has changed this document, so your changes here are only kept as a draft. Reload to merge the two.';
const NO_STORAGE = 'This browser cannot keep the document. Save it to a file before you leave.';
const TOO_LARGE = 'The document is larger than 10 MB, so it is only kept as a draft. Remove an image.';
const MOST_BYTES = 10 * 1024 * 1024;

const newVersion = () => Math.random().toString(36).slice(2);

/** It fires `change` when the content or `state` has changed, and `problem` with a message, or an empty one once all is well. */
export class Autosave extends EventTarget {
  /** The open document: `{ key, name, given, page, valueFormat }`. `given` is the value that it had when it was opened. */
  opened;
  /** `saved`, `saving` or `failed`. */
  state = 'saved';
  #editor;
  /** What the store has: `{ value, version, isDownloaded }`. */
  #content;
  #otherTabs = new BroadcastChannel('rte-ai-editor-demo');
  #turn = Promise.resolve();
  #isSaveDue = false;
  #hasUnsavedEdits = false;

  constructor(editor) {
    super();
    this.#editor = editor;
    editor.addEventListener('input', () => this.#edited());
    this.#otherTabs.onmessage = () => document.hidden || this.#inTurn(() => this.#catchUp());
    document.addEventListener(
      'visibilitychange',
      () => document.hidden || this.#inTurn(() => this.#catchUp()),
    );
    addEventListener('beforeunload', (event) => this.state === 'failed' && event.preventDefault());
  }

  /** Whether the document has changes that are in no file on the writer's computer. */
  get hasOwnChanges() {
    return (
      this.#hasUnsavedEdits || (!this.#content.isDownloaded && this.#content.value !== this.opened.given)
    );
  }

  /** Shows the document of the last visit, or else `first`. */
  async start(first) {
    const last = await loadLast().catch(() => this.#fail(NO_STORAGE));
    this.#show(last?.opened ?? first, last?.content ?? { value: first.given });
    if (!last && this.state !== 'failed') await this.#inTurn(() => this.#storeAsNew());
  }

  /** Opens another document. `fill` puts its content into the editor. If that throws, the old document comes back. */
  replace(opened, fill) {
    return this.#inTurn(async () => {
      const [old, oldContent, oldValue] = [this.opened, this.#content, this.#editor.value];
      // Another tab may have left edits of the same document, and those must not be overwritten.
      const stored = opened.key !== old.key && (await loadContent(opened.key).catch(() => undefined));
      this.#name(opened);
      try {
        await fill();
      } catch (error) {
        this.#show(old, oldContent, oldValue);
        throw error;
      }
      this.opened = { ...opened, given: this.#editor.value };
      this.#hasUnsavedEdits = false;
      if (stored) this.#editor.value = stored.value;
      await this.#storeAsNew(old.key, stored);
    });
  }

  /** Notes that the content is now in a file on the writer's computer. */
  downloaded(value) {
    return this.#inTurn(() => this.#save(value === this.#editor.value));
  }

  #name({ key, name, valueFormat }) {
    // Each key has its own suggestions, comments, revisions and drafts.
    Object.assign(this.#editor, { aiToolkitLabel: name, aiToolkitPersistenceKey: key, valueFormat });
  }

  #show(opened, content, value = content.value) {
    [this.opened, this.#content] = [opened, content];
    this.#name(opened);
    this.#editor.value = value;
    this.dispatchEvent(new Event('change'));
  }

  async #storeAsNew(replacedKey, content) {
    this.#content = content || { value: this.opened.given, version: newVersion() };
    await saveNew(this.opened, this.#content, replacedKey).then(
      () => this.#saved(),
      () => this.#fail(NO_STORAGE),
    );
  }

  #edited() {
    this.#hasUnsavedEdits = true;
    if (this.state === 'saved') this.#setState('saving');
    if (this.#isSaveDue) return;
    this.#isSaveDue = true;
    this.#inTurn(async () => {
      // Storing a photo with every few keys would slow down typing, so a larger document is saved less often.
      await new Promise((resolve) => setTimeout(resolve, 200 + this.#content.value.length / 5000));
      this.#isSaveDue = false;
      await this.#save(false);
      if (this.state === 'saved') await this.#editor.clearDraft().catch(() => {});
    });
  }

  async #save(isDownloaded) {
    const content = { value: this.#editor.value, version: newVersion(), isDownloaded };
    // The editor would refuse to load it again.
    if (new TextEncoder().encode(content.value).length > MOST_BYTES) {
      // A photo that is still arriving is scaled down in a moment, which is one more edit to save.
      const isArriving = this.#editor.editor?.plugins.get('PendingActions').hasAny;
      return isArriving ? undefined : this.#fail(TOO_LARGE);
    }
    const isStored = await saveContent(this.opened, content, this.#content.version).catch(() => undefined);
    if (!isStored) return this.#fail(isStored === false ? CONFLICT : NO_STORAGE);
    this.#content = content;
    this.#saved();
  }

  #saved() {
    this.#otherTabs.postMessage('saved');
    if (this.state === 'failed') this.dispatchEvent(new CustomEvent('problem', { detail: '' }));
    // The writer may have typed on while that version was being stored.
    this.#hasUnsavedEdits = this.#editor.value !== this.#content.value;
    this.#setState(this.#hasUnsavedEdits ? 'saving' : 'saved');
  }

  /** Takes over what another tab has saved, unless this tab has edits of its own. */
  async #catchUp() {
    const stored = this.opened && (await loadContent(this.opened.key).catch(() => undefined));
    if (stored && stored.version !== this.#content.version && !this.#hasUnsavedEdits)
      this.#show(this.opened, stored);
  }

  #fail(detail) {
    if (this.state !== 'failed') this.dispatchEvent(new CustomEvent('problem', { detail }));
    this.#setState('failed');
  }

  #setState(state) {
    this.state = state;
    this.dispatchEvent(new Event('change'));
  }

  /** Runs one piece of work at a time, since each builds on the version that the last one stored. */
  #inTurn(work) {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => {});
    return done;
  }
}
