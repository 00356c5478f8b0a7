// The editor with nothing to see: the same features and the same merge as in a page, and no editing view or toolbar.

import {
  ComponentFactory,
  Editor,
  type EditorConfig,
  type EditorUI,
  FocusTracker,
  ObservableMixin,
  Plugin,
} from 'ckeditor5';
import type { LiveChange } from '../edits/changes/change.js';
import type { DocumentListener, DocumentView, OpenDocument } from '../edits/open-document.js';
import { names } from '../html/elements.js';
import { translator } from '../i18n/index.js';
import type { RteError } from '../protocol/errors.js';
import type { ValueFormat } from '../protocol/types.js';
import { reportChanges } from './document/change-reports.js';
import { writerFor } from './document/document-writer.js';
import { ModelReader } from './document/reader.js';
import { FEATURES, FEATURE_CONFIG } from './features.js';
import { INLINE_BOX, isBox, isFirstBlock, isFrontMatter, sourceOf } from './markdown/box-model.js';
import { mergeConfig } from './merge-config.js';
import { NoteKeeper } from './notes/keeper.js';
import { Renumbering } from './numbering/renumbering.js';
import { onOperation } from './operations.js';
import { markdownOf } from './value/markdown-of.js';
import { StoredHtml, loadMerging } from './value/stored-html.js';
import { convertWidgets } from './widgets/conversion.js';

/** Takes the buttons and balloons that the features register, and shows none. */
class NoUi extends ObservableMixin() {
  readonly focusTracker = new FocusTracker();
  readonly componentFactory: ComponentFactory;
  readonly view = { body: { add() {}, has: () => true } };

  constructor(editor: Editor) {
    super();
    this.componentFactory = new ComponentFactory(editor);
  }

  addToolbar(): void {}
  update(): void {}
}

class UnseenEditor extends Editor {
  readonly ui = new NoUi(this) as unknown as EditorUI;

  constructor(config: EditorConfig) {
    super(config);
    this.model.document.createRoot();
    // `HeadlessEditor` connects the editing view when that is needed.
    this.editing.stopListening(this.model.document, 'change');
  }
}

/** These features only react to a person, and have no say in how a document is read or written. */
const INTERACTIVE = new Set(
  names(`ImageInsert ImageToolbar PasteFromOffice SourceEditing TableToolbar RteImageLibrary RteImageProperties
  RteImageUploads RteLateFeatures RtePasteCleanup RtePlaceholderText RteWidgets RteWordFiles`),
);

/** Of the features that a page loads on demand, these plugins change the document when it is edited. */
const LATE_REPAIRS = [NoteKeeper, Renumbering];

/** Reads and writes widgets as a page does, and mounts none. */
class StoredWidgets extends Plugin {
  init(): void {
    convertWidgets(this.editor, { slotOf: () => document.createTextNode(''), labelOf: () => '' });
  }
}

const NO_VIEW: DocumentView = {
  show() {},
  hide() {},
  update() {},
  reveal() {},
  step() {},
  collapseSelection() {},
  markSelection() {},
};

export interface HeadlessOptions {
  /** Undefined if the format is to be guessed from the value. */
  format: ValueFormat | undefined;
  /** Takes what a page would get as an `rte-error` event. */
  report(error: RteError): void;
}

/** CKEditor remembers all that it has loaded, so an editor is dropped once that comes to this many characters. */
const MOST_LOADED = 200_000;
const MOST_IDLE = 4;

/** Editors that are done with a document. Starting one costs three times as much as loading a usual page into it. */
const idle: HeadlessEditor[] = [];

/** One CKEditor that runs without a page. */
export class HeadlessEditor {
  readonly editor: Editor;
  #options: HeadlessOptions;
  #document: OpenDocument | undefined;
  #listener: DocumentListener | undefined;
  #state: 'loading' | 'loaded' | 'edited' = 'loading';
  #loaded = 0;

  private constructor(options: HeadlessOptions, markdown: typeof import('./markdown/index.js') | undefined) {
    this.#options = options;
    const features = [
      ...FEATURES.filter(({ pluginName }) => !INTERACTIVE.has(pluginName)),
      StoredWidgets,
      ...LATE_REPAIRS,
    ];
    const report = (error: RteError) => this.#options.report(error);
    const media = { host: { element: {}, subscribe: () => () => {}, report }, t: translator() };
    const own = {
      licenseKey: 'GPL',
      plugins: markdown?.featuresFrom(features) ?? features,
      rte: { media: () => media, valueFormat: options.format },
    };
    const config = [FEATURE_CONFIG, markdown?.MARKDOWN_CONFIG, own].reduce(mergeConfig, {});
    this.editor = new UnseenEditor(config as EditorConfig);
    onOperation(this.editor.model, () => {
      if (this.#state === 'loaded') this.#prepareForEdits();
    });
  }

  static async open(value: string, options: HeadlessOptions): Promise<HeadlessEditor> {
    const at = idle.findIndex((each) => each.#options.format === options.format);
    const running = at < 0 ? await HeadlessEditor.#start(options) : idle.splice(at, 1)[0]!;
    running.#options = options;
    running.#loaded += value.length + 1000;
    const refusal = markdownOf(running.editor)?.refusalOf(value);
    if (refusal) throw refusal;
    running.editor.data.set(value);
    running.#state = 'loaded';
    return running;
  }

  static async #start(options: HeadlessOptions): Promise<HeadlessEditor> {
    const [markdown] = await Promise.all([
      options.format === 'markdown' ? import('./markdown/index.js') : undefined,
      loadMerging(),
    ]);
    const started = new HeadlessEditor(options, markdown);
    const { editor } = started;
    await editor.initPlugins();
    editor.plugins.get(StoredHtml).stopListening(editor.model.document, 'change');
    await editor.data.init('');
    editor.fire('ready');
    // Nobody runs a command here, and keeping the state of a hundred of them would cost a fifth of each load.
    for (const command of editor.commands.commands()) command.stopListening();
    return started;
  }

  get value(): string {
    return this.editor.plugins.get(StoredHtml).read();
  }

  /** The document as the queue and the AI use it. */
  connect(listener: DocumentListener): OpenDocument {
    this.#listener = listener;
    if (this.#document) return this.#document;
    const reader = new ModelReader(this.editor);
    const forward =
      (name: keyof DocumentListener) =>
      (...given: unknown[]) =>
        (this.#listener?.[name] as ((...given: unknown[]) => void) | undefined)?.(...given);
    reportChanges(this.editor, {
      edited: forward('edited'),
      replacing: forward('replacing'),
      replaced: forward('replaced'),
      reverting: forward('reverting'),
      reverted: forward('reverted'),
    });
    return (this.#document = { reader, writer: writerFor(this.editor, reader.schema), view: NO_VIEW });
  }

  /** Lets another document use this editor. One that is never closed is left to the garbage collector. */
  close(): void {
    this.#listener = undefined;
    if (this.#state !== 'loaded' || this.#loaded > MOST_LOADED) return;
    this.#state = 'loading';
    if (idle.push(this) > MOST_IDLE) idle.shift();
  }

  /** The boxes of a Markdown document, such as its front matter, in their order. */
  boxes(): { source: string; isInline: boolean; isMisplaced: boolean }[] {
    const { model } = this.editor;
    return [...model.createRangeIn(model.document.getRoot()!).getItems()].filter(isBox).map((box) => ({
      source: sourceOf(box),
      isInline: box.name === INLINE_BOX,
      isMisplaced: isFrontMatter(box) && !isFirstBlock(box),
    }));
  }

  /** The changes that would make the document load as `value` does. */
  async changesTo(value: string, { reader }: OpenDocument): Promise<LiveChange[]> {
    const refusal = markdownOf(this.editor)?.refusalOf(value);
    if (refusal) throw refusal;
    const { changesTo, cleaned } = await import('./value/other-version.js');
    return changesTo(this.editor, reader, this.value, cleaned(this.editor, value));
  }

  /**
   * Does just before the first edit what a page does on loading: it takes the rendering that the merge starts from, and
   * builds the editing view, which CKEditor's features consult. Together they cost twice as much as the loading itself,
   * and a document that is only checked needs neither.
   */
  #prepareForEdits(): void {
    this.#state = 'edited';
    void this.value;
    const { model, editing } = this.editor;
    const { document, markers } = model;
    const { view, downcastDispatcher: dispatcher } = editing;
    view.change((writer) => dispatcher.convert(model.createRangeIn(document.getRoot()!), new Map(), writer));
    const follow = () => view.change((writer) => dispatcher.convertChanges(document.differ, markers, writer));
    editing.listenTo(document, 'change', follow, { priority: 'low' });
  }
}
