import type { EditorConfig } from 'ckeditor5';
import { LitElement, type PropertyDeclaration } from 'lit';
import { property } from 'lit/decorators.js';
import type { OperationHandler } from '../../../ai/host.js';
import type { PluginsOption } from '../../../ckeditor/extra-plugins.js';
import type { ImageProvider } from '../../../ckeditor/images/provider.js';
import type { ToolbarOption } from '../../../ckeditor/toolbar/toolbar.js';
import type { Widget } from '../../../ckeditor/widgets/definition.js';
import type { RevisionAdapter } from '../../../history/revision.js';
import type { Strings } from '../../../i18n/index.js';
import type { Collaboration } from '../../../protocol/collaboration.js';
import { type RteError, warn } from '../../../protocol/errors.js';
import type { HeadersOption } from '../../../protocol/http.js';
import type { Action, DialogMode, Resolver, StyleGuide, ValueFormat } from '../../../protocol/types.js';
import { builtInActions, builtInModes } from '../../shared/titles.js';
import type { RecoveryOptions } from '../lifecycle/recovery.js';
import { checkedOption, isNotFalse, isOption } from './option-checks.js';

/** The attribute converter for an option that is on unless its attribute says `"false"`. */
const onUnlessFalse = { fromAttribute: isNotFalse };

/** The options that say whether editing is live, and in which document. */
export const LIVE_OPTIONS: ReadonlySet<PropertyKey> = new Set<keyof EditorOptions>([
  'collaboration',
  'collaborationUrl',
  'aiToolkitPersistenceKey',
]);

const stated = new WeakMap<object, Set<string>>();
const inherited = new WeakMap<object, Record<string, unknown>>();

/** The options of `<rte-editor>`. Each can be set before the upgrade and changed at any time. */
export abstract class EditorOptions extends LitElement {
  /** The name under which a form submits the value. */
  @property({ reflect: true, useDefault: true }) name = '';
  /** How `value` is written. If it is not set, a value that is plainly a WordPress post is treated as one. */
  @property({ attribute: 'value-format' }) valueFormat: ValueFormat = 'html';
  /** A form is not submitted while the editor is empty. */
  @property({ type: Boolean, reflect: true }) required = false;
  /** Cannot be edited or focused, and is left out of a form's data. */
  @property({ type: Boolean, reflect: true }) disabled = false;
  /** Can be read and copied, but not edited. */
  @property({ type: Boolean, reflect: true }) readonly = false;
  /** Shown while the editor is empty. */
  @property() placeholder = '';
  /** The height of the text area: a CSS length, or a number of pixels. Without it, the editor grows with its text. */
  @property() height: string | number = '';
  /** The accessible name. By default that of its `<label>`. */
  @property() label = '';
  /** `basic`, `default`, `full`, `mobile`, or a list of toolbar items. */
  @property() toolbar: ToolbarOption = 'default';
  /** Replaces single texts of the user interface, by their keys. */
  @property({ attribute: false }) strings: Partial<Strings> = {};
  /** `auto` follows `data-color-scheme` on `<html>`, then the system's setting. */
  @property() theme: 'auto' | 'light' | 'dark' = 'auto';
  /** Stylesheet URLs for the editable area. As an attribute, parted by spaces. */
  @property({ attribute: 'content-css' }) contentCss: string | string[] = '';
  /** Passed to CKEditor. */
  @property({ attribute: 'license-key' }) licenseKey = 'GPL';
  /** Further CKEditor configuration, merged key by key over ours. */
  @property({ attribute: false }) config: EditorConfig = {};
  /** CKEditor plugins to add: classes, names, or a function that is given CKEditor's exports and returns them. */
  @property({ attribute: false }) plugins: PluginsOption = [];
  /** Pasted plain text that is plainly Markdown becomes rich text. */
  @property({ attribute: 'paste-markdown', converter: onUnlessFalse }) pasteMarkdown = true;
  /** A small menu at selected text: Ask AI, comment, bold, italic and link. */
  @property({ attribute: 'selection-menu', converter: onUnlessFalse }) selectionMenu = true;
  /** A slash in an empty block lists blocks, widgets and AI actions. */
  @property({ attribute: 'slash-menu', converter: onUnlessFalse }) slashMenu = true;
  /** Counts words and characters in the status bar. */
  @property({ attribute: 'word-count', converter: onUnlessFalse }) wordCount = true;
  /** Kinds of live content that the page draws. */
  @property({ attribute: false }) widgets: Widget[] = [];
  /** The page's image library: `{ pick, upload, info }`, each optional. */
  @property({ attribute: false }) imageProvider: ImageProvider | null = null;
  /** Whether and how often the editor restarts after a crash. */
  @property({ converter: onUnlessFalse }) recovery: boolean | RecoveryOptions = true;
  /** Keeps unsaved content in the browser, and offers it back after a reload. Needs a persistence key. */
  @property({ type: Boolean }) draft = false;
  /** Turns on `revisions`: in the browser, or through an adapter for the page's own storage. */
  @property({ attribute: 'revision-history', type: Boolean }) revisionHistory: boolean | RevisionAdapter =
    false;
  /** Recorded on suggestions, comments, decisions and revisions. */
  @property({ attribute: 'user-name' }) userName = '';
  /** With `suggest`, what the person does becomes suggestions and `value` stays. With `comment`, they can only comment. */
  @property({ attribute: 'edit-mode' }) editMode: 'edit' | 'suggest' | 'comment' = 'edit';
  /** People's suggestions and comments, with or without AI. By default as `aiToolkitEnabled`. */
  @property({
    attribute: 'review-enabled',
    converter: { fromAttribute: (text) => (text === null ? null : isNotFalse(text)) },
  })
  reviewEnabled: boolean | null = null;

  /** The live editing route of our server, such as `/api/ai/collaboration`. Needs a persistence key. */
  @property({ attribute: 'collaboration-url' }) collaborationUrl = '';
  /** `{ doc, awareness? }`: a `Y.Doc` that the page has connected through its own provider. Wins over the URL. */
  @property({ attribute: false }) collaboration: Collaboration | null = null;

  /** With `false` there are no AI buttons, no AI code is loaded, and `aiToolkit` is undefined. */
  @property({ attribute: 'ai-toolkit-enabled', converter: onUnlessFalse }) aiToolkitEnabled = true;
  /** Answers AI requests. Wins over `aiToolkitUrl`. */
  @property({ attribute: false }) aiToolkitResolver: Resolver<this> | null = null;
  /** The AI route of our server, such as `/api/ai`. */
  @property({ attribute: 'ai-toolkit-url' }) aiToolkitUrl = '';
  /** Headers for every call to the server: an object, or a function that returns one or a promise of one. */
  @property({ attribute: false }) aiToolkitHeaders: HeadersOption | null = null;
  /** The quick actions of the Ask AI menu. */
  @property({ attribute: false }) aiToolkitActions: Action[] = builtInActions();
  /** The modes of the Ask AI dialog. */
  @property({ attribute: false }) aiToolkitDialogModes: DialogMode[] = builtInModes();
  /** Handlers for operations, by type. */
  @property({ attribute: false }) aiToolkitOperationHandlers: Record<string, OperationHandler<this>> = {};
  /** Names the document in IndexedDB. When empty, nothing is stored. */
  @property({ attribute: 'ai-toolkit-persistence-key' }) aiToolkitPersistenceKey = '';
  /** The ledger route of our server, such as `/api/ai/ledger`, through which reviewers share one queue. */
  @property({ attribute: 'ai-toolkit-suggestion-ledger-url' }) aiToolkitSuggestionLedgerUrl = '';
  /** The review log route of our server, such as `/api/ai/review-log`. */
  @property({ attribute: 'ai-toolkit-review-log-url' }) aiToolkitReviewLogUrl = '';
  /** Milliseconds between looks at the ledger while the page is visible. `0` never polls. */
  @property({ attribute: 'ai-toolkit-review-sync-interval', type: Number }) aiToolkitReviewSyncInterval =
    15_000;
  /** Names the document in the dialog. */
  @property({ attribute: 'ai-toolkit-label' }) aiToolkitLabel = 'Current editor';
  /** Characters per request for modes that rewrite. `0` never splits. */
  @property({ attribute: 'ai-toolkit-chunk-size', type: Number }) aiToolkitChunkSize = 8000;
  /** Milliseconds of silence after which a request fails. `0` waits for ever. */
  @property({ attribute: 'ai-toolkit-timeout', type: Number }) aiToolkitTimeout = 60_000;
  /** Patterns of text that a suggestion may not change without a warning, besides the built-in ones. */
  @property({ attribute: false }) aiToolkitProtect: RegExp[] = [];
  /** Hosts from which a reply may bring images. Any other image becomes its alt text. */
  @property({ attribute: 'ai-toolkit-image-hosts' }) aiToolkitImageHosts: string | string[] = '';
  /** Underlines mistakes in changed blocks after a pause in typing: a resolver, or `true` for the editor's own. */
  @property({
    attribute: 'live-check',
    converter: { fromAttribute: (text) => (text === null ? null : isNotFalse(text)) },
  })
  liveCheck: Resolver<this> | boolean | null = null;
  /** Offers the next words as grey text, which Tab takes. */
  @property({ converter: { fromAttribute: (text) => text !== null && text !== 'off' && isNotFalse(text) } })
  autocomplete = false;
  /** Instructions for the model, terms to use and avoid, and words to keep. */
  @property({ attribute: false }) styleGuide: StyleGuide | null = null;

  /**
   * The options that the page has set, as opposed to those left at a default.
   * @internal
   */
  protected get statedOptions(): Record<string, unknown> {
    return Object.fromEntries(Array.from(stated.get(this)!, (name) => [name, this[name as keyof this]]));
  }

  /**
   * `valueFormat`, if the page has set it here or on a context. Otherwise the format is guessed from the value.
   * @internal
   */
  get statedFormat(): ValueFormat | undefined {
    const isStated = stated.get(this)!.has('valueFormat') || !!inherited.get(this)?.valueFormat;
    return isStated ? this.valueFormat : undefined;
  }

  constructor() {
    super();
    // Recording starts only here, because the field initialisers above call the same setters as the page does.
    stated.set(this, new Set());
  }

  /**
   * Applies the defaults of a surrounding context to every option that the page has not set on this element.
   * @internal
   */
  protected useDefaults(defaults: Record<string, unknown>): void {
    const [own, before] = [stated.get(this)!, inherited.get(this) ?? {}];
    inherited.set(this, defaults);
    for (const name of Object.keys({ ...before, ...defaults })) {
      if (!own.has(name) && !Object.is(before[name], defaults[name]))
        Object.assign(this, { [name]: undefined });
    }
  }

  /**
   * Lit calls this from every setter, which makes it the one place to check all options.
   * @internal
   */
  override requestUpdate(name?: PropertyKey, old?: unknown, declaration?: PropertyDeclaration): void {
    if (typeof name === 'string' && isOption(name)) {
      const options = this as unknown as Record<string, unknown>;
      const given = options[name];
      try {
        const checked = checkedOption(name, given ?? inherited.get(this)?.[name]);
        if (checked !== given) options[name] = checked;
        stated.get(this)?.[given == null ? 'delete' : 'add'](name);
      } catch (error) {
        options[name] = old;
        // A value that was set before the upgrade is applied during the first update. The page could not catch an error
        // thrown there, so it gets a warning instead.
        if (this.hasUpdated || !this.isConnected) throw error;
        warn('invalid-option', (error as RteError).message);
      }
    }
    super.requestUpdate(name, old, declaration);
    if (this.hasUpdated && name !== undefined) this.optionSet(name);
  }

  /**
   * Called synchronously when an option is set, for options that must take effect before the page's next statement.
   * @internal
   */
  protected abstract optionSet(name: PropertyKey): void;
}
