import type { CrashReport } from '../../../ckeditor/crashes.js';
import type { SavedSelection } from '../../../ckeditor/saved-selection.js';
import type { EditorHandle, StartOptions } from '../../../ckeditor/start.js';
import { mayBePost } from '../../../html/post-signs.js';
import { type Strings, type Translate, translator, uiLanguageOf } from '../../../i18n/index.js';
import { LANGUAGES } from '../../../i18n/languages.js';
import { RteError, asRteError, notReady } from '../../../protocol/errors.js';
import type { SharedContext } from '../../context/shared-context.js';
import { emit, reportError } from '../events.js';
import type { Content } from '../form/content.js';
import type { PageSettings } from '../options/page-settings.js';
import { afterFirstScreen } from '../view/first-screen.js';
import type { Frame } from '../view/frame.js';
import type { AiSupport } from './ai-support.js';
import { type EditorElement, hasPeople, hasReview } from './editor-element.js';
import type { HistorySupport } from './history-support.js';
import { type EditorState, Lifecycle } from './lifecycle.js';
import { LiveSupport } from './live-support.js';
import type { PanelHost } from './panel-host.js';
import { type Crash, crashOf, isHopeless } from './recovery.js';
import type { ReviewSupport } from './review-support.js';
import { VersionSupport } from './version-support.js';

/** What CKEditor reads only when it starts. */
type Settings = Pick<
  EditorElement,
  'config' | 'plugins' | 'licenseKey' | 'strings' | 'aiToolkitEnabled' | 'draft'
> &
  Pick<PageSettings, 'lang' | 'dir'> & {
    valueFormat: EditorElement['statedFormat'];
    hasPeople: boolean;
    hasReview: boolean;
    hasRevisions: boolean;
    context: SharedContext | undefined;
  };

/** A browser whose storage does not answer must not keep the editor from being ready. */
const STORAGE_PATIENCE = 1500;

export const loadEditor = () => import('../../../ckeditor/start.js');

/** A post needs the merge code to be shown at all. The second import asks for it at once, which saves a round trip. */
const loadPostCode = () =>
  Promise.all([
    loadEditor().then(({ loadMerging }) => loadMerging()),
    import('../../../ckeditor/wordpress/index.js'),
  ]);

export interface RuntimeParts {
  content: Content;
  frame: Frame;
  page: PageSettings;
  media: StartOptions['media'];
  context(): SharedContext | undefined;
  panelHost: PanelHost;
  /** Updates the form value, the read-only locks and the labels. */
  refresh(): void;
  edited(): void;
}

/** Starts, stops and restarts CKEditor for one element, with the parts that outlive each editor. */
export class Runtime<Element extends EditorElement> {
  readonly lifecycle = new Lifecycle<Settings>({
    wanted: () => this.#settings(),
    start: (settings) => this.#start(settings),
    stop: () => this.#stop(),
    changed: (state) => this.#announce(state),
    failed: (error) => reportError(this.element, error),
  });
  readonly crashes: Crash[] = [];
  readonly versions: VersionSupport;
  readonly live: LiveSupport;
  handle: EditorHandle | undefined;
  review: ReviewSupport | undefined;
  ai: AiSupport<Element> | undefined;
  history: HistorySupport | undefined;
  t: Translate = translator();
  /** The labels of the current language, overridden by the page's `strings`. */
  labels: Partial<Strings> = {};
  /** Whether the notice that the editor has restarted is showing. */
  hasRestarted = false;
  wantsFocus = false;
  /** An editor that is no longer used, and has yet to be destroyed. */
  #abandoned: EditorHandle | undefined;
  #selection: SavedSelection | undefined;
  #context: SharedContext | undefined;
  #isRecovering = false;
  /** Crashes before the writer's last "Try again" no longer count towards the limit. */
  #forgiven = 0;

  constructor(
    private readonly element: Element,
    private readonly parts: RuntimeParts,
  ) {
    this.versions = new VersionSupport({
      content: parts.content,
      running: async () => {
        await element.ready;
        const review = this.review?.review;
        return { handle: this.running, review: review?.document && review };
      },
      merged: (version, hasChanged) => {
        this.history?.merged(version);
        this.live.session?.publish();
        if (hasChanged) this.#changedElsewhere();
      },
    });
    this.live = new LiveSupport({
      element,
      content: parts.content,
      remoteEdit: (isFirst) => {
        this.history?.[isFirst ? 'written' : 'edited']();
        this.#changedElsewhere();
      },
      changed: () => {
        parts.refresh();
        element.requestUpdate();
      },
    });
  }

  get running(): EditorHandle {
    if (this.handle) return this.handle;
    throw notReady();
  }

  tryAgain(): void {
    [this.#forgiven, this.wantsFocus] = [this.crashes.length, true];
    this.lifecycle.restart();
  }

  emitInput(detail?: { remote: true }): void {
    const { value } = this.element;
    this.live.session?.gaveOut(value, !!detail);
    emit(this.element, 'input', { value, ...detail });
  }

  #changedElsewhere(): void {
    this.parts.content.merged();
    this.parts.refresh();
    this.emitInput({ remote: true });
  }

  #settings(): Settings | undefined {
    if (!this.element.isConnected) return undefined;
    const { config, plugins, licenseKey, strings, aiToolkitEnabled, draft, revisionHistory } = this.element;
    const { lang, dir } = this.parts.page;
    return {
      config,
      plugins,
      licenseKey,
      strings,
      aiToolkitEnabled,
      draft,
      valueFormat: this.element.statedFormat,
      lang,
      dir,
      hasPeople: hasPeople(this.element),
      hasReview: hasReview(this.element),
      hasRevisions: !!revisionHistory,
      context: this.parts.context(),
    };
  }

  async #start(settings: Settings): Promise<void> {
    const { element, parts } = this;
    const language = uiLanguageOf(settings.lang);
    const [editorCode, strings, history] = await Promise.all([
      loadEditor(),
      LANGUAGES[language]!.labels(),
      (settings.draft || settings.hasRevisions) && import('./history-support.js'),
      parts.content.whenParsed().then((): Promise<unknown> => {
        parts.refresh();
        element.requestUpdate();
        const value = parts.content.read();
        if (settings.valueFormat === 'markdown') return import('../../../ckeditor/markdown/index.js');
        const isPost = settings.valueFormat === 'wordpress' || mayBePost(value);
        return Promise.all([afterFirstScreen(value), isPost && loadPostCode()]);
      }),
    ]);
    // The element was removed while the code loaded. CKEditor would start needlessly, and warn that it is detached.
    if (!element.isConnected) return this.lifecycle.restart();
    const t = (this.t = translator((this.labels = { ...strings, ...settings.strings }), language));
    this.#context = settings.context;
    const options: Omit<StartOptions, 'value'> = {
      ...settings,
      context: await settings.context?.join(this, editorCode.startContext),
      mount: parts.frame.mount,
      overlay: parts.frame.overlay,
      t,
      panelItems: parts.panelHost.items,
      media: parts.media,
      onEdit: () => this.handle && parts.edited(),
      onCrash: (crash) => this.#crashed(crash),
    };
    const handle = (this.handle = await parts.content.start((value) =>
      editorCode.startEditor({ ...options, value }),
    ));
    const liveCode = this.live.preload();
    if (this.#selection) handle.selection = this.#selection;

    if (history) this.history ??= new history.HistorySupport(element, this.versions, () => this.t);
    const loading = this.history ? [this.history.follow()] : [];
    if (settings.hasRevisions) parts.panelHost.addButtons(handle, 'history', t, () => true);
    const isConnected = () => !!this.review?.review.document;
    const { hasReview } = settings;
    if (hasReview) parts.panelHost.addButtons(handle, 'review', t, isConnected);
    if (settings.aiToolkitEnabled) parts.panelHost.addButtons(handle, 'ai', t, isConnected);
    const late = Promise.all([
      handle.setToolbar(element.toolbar),
      handle.completeValue(),
      import('../../../ckeditor/focus/index.js').then(({ manageFocus }) => {
        if (this.handle === handle) parts.panelHost.typeAhead = manageFocus(handle.editor, element);
      }),
    ]);
    // `late` is awaited below. If something else throws first, its own rejection must not be reported as unhandled.
    late.catch(() => {});
    parts.frame.raiseOverlay();
    parts.refresh();
    element.requestUpdate();
    if (this.wantsFocus) element.focus();

    if (hasReview) {
      // This code loads after the text has become editable, so that the writer never waits for it.
      const [{ ReviewSupport }, editorReview, ai] = await Promise.all([
        import('./review-support.js'),
        import('../../../ckeditor/document/index.js'),
        settings.aiToolkitEnabled &&
          Promise.all([
            import('./ai-support.js'),
            import('../../../ckeditor/toolbar/ask-menu.js'),
            import('../../../ckeditor/focus/writer-selection.js'),
          ]),
      ]);
      if (this.handle !== handle) return;
      const { panels } = parts.panelHost;
      this.review ??= new ReviewSupport(
        element,
        panels,
        (occasion) => this.history?.checkpoint(occasion),
        (value, options) => this.versions.suggest(value, options),
      );
      if (ai) {
        const [{ AiSupport }, askMenu, { EditorSelection }] = ai;
        this.ai ??= new AiSupport(element, panels, this.review.review);
        this.ai.connect(handle.editor, askMenu, new EditorSelection(handle.editor), t);
      }
      loading.push(this.review.connect(handle.editor, editorReview, t));
      parts.refresh();
      loading.push(handle.setToolbar(element.toolbar));
      element.requestUpdate();
    }
    // A session that outlives a switch to Markdown needs the code for that before it gets this editor.
    await Promise.all([late, this.live.session && liveCode, this.review?.modes?.ready, this.ai?.follow()]);
    if (this.handle === handle)
      loading.push(this.live.attach({ handle, review: hasReview ? this.review?.review : undefined, t }));
    await Promise.race([
      Promise.all(loading),
      new Promise((resolve) => setTimeout(resolve, STORAGE_PATIENCE)),
    ]);
    await element.updateComplete;
  }

  /**
   * Saves the content, the selection and the suggestions, and disconnects from the editor. Nothing reads the editor
   * afterwards.
   */
  #letGo(isSound: boolean): void {
    const { handle, element } = this;
    if (!handle) return;
    this.wantsFocus = handle.editable.contains(element.shadowRoot!.activeElement);
    this.parts.panelHost.typeAhead?.finish();
    this.handle = this.parts.panelHost.typeAhead = undefined;
    const hasChanged = this.parts.content.stop(isSound);
    this.live.detach(this.parts.content.read());
    this.#selection = handle.selection;
    this.review?.disconnect(isSound);
    this.ai?.disconnect();
    this.#abandoned = handle;
    // The keystroke that crashed the editor is in the saved content, and the page has not been told of that edit yet.
    if (hasChanged) this.parts.edited();
    element.requestUpdate();
  }

  async #stop(): Promise<void> {
    this.#letGo(true);
    if (!this.element.isConnected) this.history?.drafts?.close();
    this.live.follow();
    const [handle, context] = [this.#abandoned, this.#context];
    this.#abandoned = this.#context = undefined;
    await handle?.destroy().catch((thrown) => {
      // A crashed editor often fails to stop as well, and the crash has already been reported.
      if (!this.#isRecovering)
        reportError(this.element, asRteError(thrown, 'stop-failed', 'A plugin failed to stop'));
    });
    await context?.leave(this);
  }

  #crashed({ error: cause, isMidEdit, isShared }: CrashReport): void {
    const { element, handle } = this;
    if (!handle) return;
    this.crashes.push(crashOf(cause));
    const { recovery } = element;
    const causesRestart =
      recovery !== false &&
      !isHopeless(this.crashes.slice(this.#forgiven), recovery === true ? {} : recovery);
    const next = causesRestart ? 'It restarts with its content.' : 'Its content is still in "value".';
    const error = new RteError(
      'editor-crashed',
      `The editor crashed: ${cause.message.split('\n')[0]}. ${next}`,
      { cause },
    );
    const actions = handle.recordedActions;
    if (recovery !== false) {
      this.#isRecovering = true;
      this.#letGo(!isMidEdit);
      if (isShared) this.#context?.crashed();
      this.lifecycle.crash(causesRestart ? undefined : error);
    }
    emit(element, 'rte-error', { error, causesRestart, actions });
  }

  #announce(state: EditorState): void {
    const { element } = this;
    element.requestUpdate();
    emit(element, 'rte-state-change', { state });
    if (state !== 'ready') return;
    const isRestart = this.#isRecovering;
    [this.hasRestarted, this.#isRecovering] = [isRestart, false];
    emit(element, isRestart ? 'rte-restart' : 'rte-ready', {});
  }
}
