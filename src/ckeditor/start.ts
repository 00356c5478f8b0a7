import {
  ActionsRecorder,
  ClassicEditor,
  Context,
  type ContextConfig,
  type EditorConfig,
  type ToolbarConfigItem,
  type ViewDocumentClipboardInputEvent,
  ViewDataTransfer,
  getLanguageDirection,
} from 'ckeditor5';
import type { Translate } from '../i18n/index.js';
import { RteError } from '../protocol/errors.js';
import type { ValueFormat } from '../protocol/types.js';
import { type CrashReport, recordedActions, watchForCrashes } from './crashes.js';
import { type PluginsOption, hasOwnPlugins, resolvePlugins } from './extra-plugins.js';
import { FEATURES, FEATURE_CONFIG } from './features.js';
import { afterChanges } from './internals/model.js';
import { destroyWithTooltips } from './internals/tooltips.js';
import { LateFeatures } from './late-features.js';
import type { MediaHost } from './media/host.js';
import { mergeConfig } from './merge-config.js';
import { type SavedSelection, restoreSelection, saveSelection } from './saved-selection.js';
import { adoptEditorStyles } from './styles.js';
import {
  type PanelButtonOptions,
  addAskPlaceholder,
  addCommentPlaceholder,
  addPanelButton,
} from './toolbar/panel-button.js';
import {
  type PanelItems,
  type ToolbarOption,
  fillToolbar,
  itemsOf,
  keepStickyToolbarFitting,
  loadRareItems,
} from './toolbar/toolbar.js';
import { markdownOf } from './value/markdown-of.js';
import { StoredHtml, loadMerging } from './value/stored-html.js';
import { watchForLongDocument } from './view/long-documents.js';

export { loadMerging };

export interface StartOptions {
  /** An empty element in a shadow root, which the editor fills. */
  mount: HTMLElement;
  /** Where balloons and tooltips go. */
  overlay: HTMLElement;
  value: string;
  /** Undefined if the format is to be guessed from the value. */
  valueFormat: ValueFormat | undefined;
  lang: string;
  dir: 'ltr' | 'rtl';
  licenseKey: string;
  config: EditorConfig;
  plugins: PluginsOption;
  t: Translate;
  aiToolkitEnabled: boolean;
  hasPeople: boolean;
  panelItems: PanelItems;
  media: MediaHost;
  /** Called when the content has changed, unless `setValue()` changed it. */
  onEdit(): void;
  onCrash(crash: CrashReport): void;
  context: Context | undefined;
}

export type ContextOptions = Pick<StartOptions, 'lang' | 'dir' | 'licenseKey' | 'config' | 'plugins'>;

export interface Appearance {
  placeholder: string;
  label: string;
  required: boolean;
  disabled: boolean;
}

/** One running CKEditor, as the element needs it. */
export class EditorHandle {
  readonly getValue: () => string;
  #isWriting = false;
  #toolbar: ToolbarConfigItem[] = [];

  constructor(
    readonly editor: ClassicEditor,
    private readonly options: StartOptions,
  ) {
    const { model } = editor;
    const stored = editor.plugins.get(StoredHtml);
    // While the source view is open, reading the value first writes the typed source to the model. That write must not
    // be reported as another edit.
    this.getValue = () => this.silently(() => stored.read());
    // Tells Vue never to wrap the editor in a reactive proxy, which would break CKEditor's identity checks.
    Object.defineProperty(editor, '__v_skip', { value: true });

    let isEdited = false;
    model.document.on(
      'change:data',
      () => (isEdited ||= !this.#isWriting && stored.sandboxedValue === undefined),
    );
    afterChanges(model, () => {
      if (!isEdited) return;
      isEdited = false;
      options.onEdit();
    });
    this.#element.addEventListener('input', ({ target }) => target === this.#sourceField && options.onEdit());
    watchForCrashes(editor, options.context, options.onCrash);
    keepStickyToolbarFitting(editor);
    watchForLongDocument(editor);
    this.markdown?.adoptStyles(options.mount);
    options.mount.append(this.#element);
  }

  get #element(): HTMLElement {
    return this.editor.ui.element!;
  }

  get #sourceField(): HTMLTextAreaElement | null {
    return this.#element.querySelector('.ck-source-editing-area textarea');
  }

  /** The support for Markdown, if that is the format of the value. */
  get markdown(): ReturnType<typeof markdownOf> {
    return markdownOf(this.editor);
  }

  get editable(): HTMLElement {
    return this.editor.ui.getEditableElement()!;
  }

  get selection(): SavedSelection | undefined {
    return saveSelection(this.editor);
  }

  set selection(saved: SavedSelection) {
    restoreSelection(this.editor, saved);
  }

  get recordedActions(): unknown[] {
    return recordedActions(this.editor);
  }

  /**
   * Loads the code that merges edits into the page's HTML. If the writer has edited before it arrived, `onEdit` is
   * called again, so that the page gets the merged value. A WordPress post that was set meanwhile is loaded again.
   */
  async completeValue(): Promise<void> {
    let early: string | undefined;
    const note = () => (early = this.getValue());
    const { document } = this.editor.model;
    document.on('change:data', note);
    await loadMerging().finally(() => document.off('change:data', note));
    if (this.editor.state !== 'ready') return;
    const stored = this.editor.plugins.get(StoredHtml);
    stored.addPostSupport();
    if (stored.isMisread) this.setValue(this.getValue());
    if (early !== undefined && early !== this.getValue()) this.options.onEdit();
  }

  setValue(html: string): void {
    this.silently(() => this.#put(html, false));
  }

  replaceAsEdit(html: string): void {
    this.#put(html, true);
  }

  addPanelButton(name: string, options: PanelButtonOptions): void {
    addPanelButton(this.editor, name, options);
  }

  #put(html: string, isUndoable: boolean): void {
    const { plugins, data } = this.editor;
    if (isUndoable) plugins.get(StoredHtml).refuseIfSandboxed();
    // The source view is closed first, or it would later write its old text over the new content.
    if (plugins.has('SourceEditing')) plugins.get('SourceEditing').isSourceEditingMode = false;
    data.set(html, { batchType: { isUndoable } });
  }

  /** Runs `work` without reporting its changes as the writer's edits. */
  silently<Result>(work: () => Result): Result {
    const was = this.#isWriting;
    this.#isWriting = true;
    try {
      return work();
    } finally {
      this.#isWriting = was;
    }
  }

  /** Fills the toolbar at once, and again if some of its buttons had to be loaded. */
  async setToolbar(toolbar: ToolbarOption): Promise<void> {
    const { config, panelItems } = this.options;
    const stated = Array.isArray(config.toolbar) ? config.toolbar : config.toolbar?.items;
    this.#toolbar = itemsOf(this.editor, stated ?? toolbar, panelItems);
    fillToolbar(this.editor, this.#toolbar, panelItems);
    const loading = loadRareItems(this.editor, this.#toolbar);
    await loading;
    if (loading && this.editor.state !== 'destroyed') fillToolbar(this.editor, this.#toolbar, panelItems);
  }

  setAppearance({ placeholder, label, required, disabled }: Appearance): void {
    const { view } = this.editor.editing;
    const root = view.document.getRoot()!;
    root.placeholder = placeholder;
    const attributes = {
      lang: this.options.lang,
      'aria-label': label,
      'aria-required': String(required),
      'aria-disabled': String(disabled),
      'aria-readonly': String(this.editor.isReadOnly),
      // A read-only control can still be reached and copied from; a disabled one cannot.
      tabindex: disabled ? '-1' : '0',
    };
    // Setting `lang` again, even to the same value, makes the browser work out the styles of the whole text anew.
    const changed = Object.entries(attributes).filter(([name, value]) => root.getAttribute(name) !== value);
    view.change((writer) => {
      for (const [name, value] of changed) writer.setAttribute(name, value, root);
    });
  }

  /** Inserts HTML at the selection through the clipboard pipeline, so that it is cleaned as a paste is. */
  paste(html: string): void {
    const { document: viewDocument } = this.editor.editing.view;
    const clipboard = new DataTransfer();
    clipboard.setData('text/html', html);
    const data = { dataTransfer: new ViewDataTransfer(clipboard), content: html, method: 'paste' };
    viewDocument.fire('clipboardInput', data as ViewDocumentClipboardInputEvent['args'][0]);
  }

  async destroy(): Promise<void> {
    this.#element.remove();
    await destroyWithTooltips(this.editor, this.options.mount.getRootNode());
  }
}

function contentLanguage({ lang, dir }: ContextOptions): string {
  // CKEditor derives the text direction from the language code. Where `dir` disagrees with `lang`, it is given a
  // language that has that direction.
  const code = lang.split('-')[0]!.toLowerCase();
  return getLanguageDirection(code) === dir ? code : dir === 'rtl' ? 'ar' : 'en';
}

/** Loads what a context and an editor both need: the licence and language settings, and the page's plugins. */
async function basicsFor(options: ContextOptions) {
  const [extraPlugins, labels] = await Promise.all([
    resolvePlugins(options.plugins),
    /^en\b/.test(options.lang)
      ? undefined
      : import('./translations.js').then(({ labelsFor }) => labelsFor(options.lang)),
  ]);
  const basics = {
    licenseKey: options.licenseKey,
    language: { ui: labels?.code ?? 'en', content: contentLanguage(options) },
    ...(labels && { translations: [labels.translations] }),
  };
  return { basics, extraPlugins };
}

export async function startContext(options: ContextOptions): Promise<Context> {
  const { basics, extraPlugins } = await basicsFor(options);
  const plugins = extraPlugins.filter((plugin) => plugin.isContextPlugin);
  return Context.create([basics, options.config, { plugins }].reduce(mergeConfig, {}) as ContextConfig);
}

export async function startEditor(options: StartOptions): Promise<EditorHandle> {
  const { mount, overlay, value, licenseKey, config, context, t } = options;
  const [{ basics, extraPlugins }, markdown] = await Promise.all([
    basicsFor(options),
    options.valueFormat === 'markdown' ? import('./markdown/index.js') : undefined,
  ]);
  adoptEditorStyles(mount.getRootNode() as ShadowRoot);
  const defaults = {
    ...FEATURE_CONFIG,
    ...basics,
    // In its default place on the border, the "Powered by CKEditor" badge would cover the buttons of the status bar.
    ui: { poweredBy: { position: 'inside' } },
    rte: {
      embedLabel: t('embed'),
      media: () => ({ host: options.media, t }),
      valueFormat: options.valueFormat,
      hasOwnPlugins: hasOwnPlugins(options.plugins, config),
    },
  };
  const fixed = {
    context,
    // The actions recorder must start before the other plugins, or it would miss what they do as they start.
    plugins: [
      ...(config.actionsRecorder ? [ActionsRecorder] : []),
      ...(markdown?.featuresFrom(FEATURES) ?? FEATURES),
      ...extraPlugins,
      ...(config.plugins ?? []),
    ],
    root: { initialData: value },
    toolbar: { items: [] },
    ui: { overlayContainer: overlay },
  };
  const editor = await ClassicEditor.create(
    [defaults, markdown?.MARKDOWN_CONFIG, config, fixed].reduce(mergeConfig, {}) as EditorConfig,
  );
  // With a bad licence key, CKEditor becomes read-only without any message, so we report the cause.
  if (editor.isReadOnly && licenseKey !== 'GPL') {
    await editor.destroy();
    throw new RteError(
      'invalid-license-key',
      'CKEditor refused the licence key. Check "license-key", or use "GPL".',
    );
  }
  await editor.plugins.get(LateFeatures).whenLoaded();
  if (options.aiToolkitEnabled) addAskPlaceholder(editor, t('askAi'));
  if (options.hasPeople) addCommentPlaceholder(editor, t('addComment'));
  return new EditorHandle(editor, options);
}
