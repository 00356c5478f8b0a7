// Keeps one editor's value and a shared document the same. It deals in sources, and knows nothing of CKEditor.

import { RteError, asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { Patch } from '../source/patches.js';
import type { Link } from './link.js';
import { type OutsideEdits, withEdits } from './outside-edits.js';
import { type Decisions, Replica } from './replica.js';
import { dropGeneration, generationOf } from './shared-document.js';
import { type SharedFormat, type Step, type WriteOptions, newStep } from './text/shared-source.js';

/** What the binding needs of a running editor. */
export interface BoundEditor {
  readonly value: string;
  readonly format: SharedFormat;
  /** The value as the page gave it, which is used if there is no shared document. */
  readonly givenValue: string;
  /** Whether other people's edits must wait. */
  isBusy(): boolean;
  /** Makes the value `source`, and changes only what differs. With no `edit`, it is another document. */
  show(source: string, edit?: Decisions & { patches: Patch[] }): void;
  /** Called when the editor shows all that has arrived. `hasChanged` says whether that changed its value. */
  caughtUp(hasChanged: boolean, isFirst: boolean): void;
}

/** How many milliseconds to wait before asking a busy editor again. */
const BUSY_DELAY = 50;
const NO_DECISIONS: Decisions = { applied: [], unapplied: [] };

const otherFormat = (shared: SharedFormat) =>
  new RteError(
    'invalid-option',
    shared === 'markdown'
      ? 'The shared document is Markdown and this editor’s value is HTML, so the text is locked. Set value-format="markdown".'
      : 'The shared document is HTML and this editor’s value is Markdown, so the text is locked. Remove value-format="markdown".',
  );

export class Binding extends Observable {
  /** Why the shared document cannot be shown. */
  failure: RteError | undefined;

  #editor: BoundEditor | undefined;
  #replica: Replica;
  /** The editor's value that stands for the replica's source, from which it differs only by script. */
  #shown: string | undefined;
  /** The generation that the editor shows, its source when it was first shown, and whether it was edited here. */
  #showing: { generation: string; base: string; isEdited: boolean } | undefined;
  /** Set when the editor's value may differ from the replica's source. */
  #isStale = false;
  /** Edits that have yet to be made in the shared text: those from before it came, or from a generation that lost. */
  #outsideEdits: OutsideEdits | undefined;
  /** What the page showed when the stored document was deleted under it. It is the next one's initial value. */
  #lastValue: string | undefined;
  #isShowing = false;
  /** The document that has been offered the initial value on its present connection. */
  #offered: object | undefined;
  #wasCurrent = false;
  /** What each of the editor's undo steps has done to the shared text. */
  #steps = new WeakMap<object, Step>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The time before which no more of other people's edits are shown, which leaves the writer's keys room. */
  #restUntil = 0;
  readonly #unsubscribe: () => void;

  constructor(readonly link: Link) {
    super();
    this.#replica = new Replica(link.doc, () => this.#updateSoon());
    this.#unsubscribe = link.subscribe(() => this.#followLink());
  }

  /** Whether the editor has shown the shared document. */
  get hasShown(): boolean {
    return this.#shown !== undefined;
  }

  get shown(): string | undefined {
    return this.#shown;
  }

  get mayWrite(): boolean {
    return this.hasShown && this.link.mayWrite && !this.failure && !!this.#replica.source;
  }

  /** The format of the shared document, once that has arrived. */
  get format(): SharedFormat | undefined {
    return this.#replica.source?.format;
  }

  get isBehind(): boolean {
    return this.#replica.isBehind;
  }

  isApplied(suggestionId: string): boolean {
    return !!this.#replica.source?.applied?.has(suggestionId);
  }

  /** Starts to use an editor, or with `undefined` stops. The shared document outlives an editor that restarts. */
  attach(editor: BoundEditor | undefined): void {
    this.#editor = editor;
    this.#isStale = true;
    this.#update();
  }

  /** Shares the edit that gave the editor this value. Edits with one `undoStep` are taken back together. */
  publish(value: string, undoStep?: object, options?: Pick<WriteOptions, 'caret' | 'accepted'>): void {
    if (this.#isShowing || !this.hasShown || (value === this.#shown && !options?.accepted)) return;
    if (this.mayWrite) {
      const step =
        undoStep && (this.#steps.get(undoStep) ?? this.#steps.set(undoStep, newStep()).get(undoStep));
      this.#editing();
      this.#replica.source!.write(value, { ...options, step });
      this.#shown = value;
    }
    // An edit that may not be shared is taken back, and a suggestion may turn out to be in the text already.
    if (this.mayWrite && !options?.accepted) return;
    this.#isStale = true;
    this.#updateSoon();
  }

  /** Takes back an undo step in the shared text, and returns the source that the editor must show in `reverting`. */
  revert(undoStep: object, reverting: object): string | undefined {
    const [step, { source }] = [this.#steps.get(undoStep), this.#replica];
    if (!step || !this.mayWrite) return undefined;
    this.#editing();
    this.#steps.set(reverting, source!.revert(step));
    return source!.read();
  }

  /** Notes the value that the editor has made of what `revert()` returned. */
  reverted(value: string): void {
    this.#shown = value;
  }

  close(): void {
    this.#editor = undefined;
    clearTimeout(this.#timer);
    this.#unsubscribe();
    this.#replica.close();
    this.link.close?.();
  }

  #editing(): void {
    this.link.editing?.(this.#shown!);
    this.#showing!.isEdited = true;
  }

  #followLink(): void {
    const { doc, isCurrent } = this.link;
    if (doc !== this.#replica.shared) {
      if (this.#wasCurrent) this.#lastValue = this.#shown;
      this.#replica.close();
      this.#replica = new Replica(doc, () => this.#updateSoon());
    }
    if (!isCurrent) this.#offered = undefined;
    this.#wasCurrent ||= isCurrent;
    if (this.#replica.isBehind || !this.#replica.source || this.link.hasUnsent) this.#updateSoon();
    this.notify();
  }

  #updateSoon(delay = this.#restUntil - performance.now()): void {
    this.#timer ??= setTimeout(() => this.#update(), delay);
  }

  #update(): void {
    const { link } = this;
    const [editor, replica] = [this.#editor, this.#replica];
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!editor) return;
    if (!generationOf(link.doc) && link.isCurrent && link.mayWrite && this.#offered !== link.doc) {
      this.#offered = link.doc;
      link.seed(this.#lastValue ?? editor.givenValue, editor.format);
    }
    const generation = generationOf(link.doc);
    if (!generation || !(link.mayShow || this.hasShown)) return;
    if (replica.isBehind || this.#isStale) {
      const isSame = generation === this.#showing?.generation;
      const decisions = isSame ? replica.waitingDecisions : NO_DECISIONS;
      if (editor.isBusy()) return this.#updateSoon(BUSY_DELAY);
      const [start, before, isFirst] = [performance.now(), editor.value, !this.hasShown];
      if (isFirst && before !== editor.givenValue)
        this.#outsideEdits = { base: editor.givenValue, value: before };
      this.#show(editor, generation, decisions);
      if (this.#outsideEdits && this.#merge(this.#outsideEdits)) {
        this.#outsideEdits = undefined;
        this.#show(editor, generation, NO_DECISIONS);
      }
      const end = performance.now();
      this.#restUntil = end + (end - start);
      editor.caughtUp(!this.failure && editor.value !== before, isFirst);
    }
    if (link.hasUnsent && link.isCurrent && this.mayWrite)
      link.mergeUnsent?.((edits) => this.#mergeUnsent(edits));
  }

  /** The editor shows the result at once, since its next edit would otherwise take the merged words out again. */
  #mergeUnsent(edits: OutsideEdits): boolean {
    if (!this.#editor || this.#editor.isBusy()) return false;
    if (!this.#merge(edits)) return false;
    this.#isStale = true;
    this.#update();
    return true;
  }

  /** Makes edits in the shared text that were made outside it. Returns false if that is not possible just now. */
  #merge(edits: OutsideEdits): boolean {
    const { source } = this.#replica;
    if (!this.mayWrite) return false;
    this.#editing();
    source!.write(withEdits(edits, source!.read(), source!.format));
    return true;
  }

  #show(editor: BoundEditor, generation: string, decisions: Decisions): void {
    const [replica, last, couldWrite] = [this.#replica, this.#showing, this.mayWrite];
    const patches = replica.catchUp();
    const source = replica.source?.read();
    if (source === undefined) return;
    if (generation !== last?.generation) this.#changeGeneration(generation, source);
    [this.#isShowing, this.#isStale] = [true, false];
    try {
      if (this.format !== editor.format) throw otherFormat(this.format!);
      editor.show(source, last && { ...decisions, patches });
      [this.#shown, this.failure] = [editor.value, undefined];
    } catch (thrown) {
      this.failure = asRteError(thrown, 'operation-failed', 'A colleague’s edit could not be shown');
    } finally {
      this.#isShowing = false;
    }
    if (couldWrite !== this.mayWrite || !last || this.failure) this.notify();
  }

  #changeGeneration(generation: string, source: string): void {
    const last = this.#showing;
    this.#showing = { generation, base: source, isEdited: false };
    this.#steps = new WeakMap();
    // If the earlier generation is not in this Yjs document, the link has replaced that, and has kept the edits itself.
    if (last && dropGeneration(this.#replica.doc, last.generation) && last.isEdited)
      this.#outsideEdits = { base: last.base, value: this.#shown! };
  }
}
