import { ContextProvider } from '@lit/context';
import { html } from 'lit';
import type { TypeAhead } from '../../../ckeditor/focus/type-ahead.js';
import type { EditorHandle } from '../../../ckeditor/start.js';
import type { PanelItems } from '../../../ckeditor/toolbar/toolbar.js';
import type { Translate } from '../../../i18n/index.js';
import type { RteError } from '../../../protocol/errors.js';
import { type EditorLink, editorLink } from '../../panels/editor-link.js';
import { PANELS, type PanelName, type PanelRow } from '../../panels/index.js';
import { OpenPanels } from '../../panels/open-panels.js';
import type { SideView } from '../../panels/side-view.js';
import { emit, reportError } from '../events.js';

type Shown = Pick<EditorLink, 'review' | 'assistant' | 'history' | 't' | 'lang' | 'dir' | 'scheme'>;
type Feature = PanelRow['feature'];

const rowsOf = (feature: Feature) => [...PANELS].filter(([, row]) => row.feature === feature);
const itemsOf = (feature: Feature) => rowsOf(feature).map(([, { button }]) => button.item);

/**
 * Provides the editor's link to its panels, adds their toolbar buttons, and creates the panels that the page has not
 * placed.
 */
export class PanelHost {
  readonly items: PanelItems = { ai: itemsOf('ai'), review: itemsOf('review'), history: itemsOf('history') };
  readonly panels: OpenPanels;
  /** Absent while no editor is running. */
  typeAhead: TypeAhead | undefined;
  readonly #provider: ContextProvider<typeof editorLink>;
  /** The tags of the panels that the page has placed itself. */
  readonly #placed: string[] = [];
  /** The panels that the editor has created. They stay after closing, so that they keep their state. */
  readonly #own = new Map<string, HTMLElement>();
  /** Loaded when a panel first opens beside the text. */
  #side: SideView | undefined;
  #isSideAskedFor = false;

  constructor(
    private readonly editor: EditorLink['editor'],
    private readonly blurred: EditorLink['blurred'],
  ) {
    this.#provider = new ContextProvider(editor, { context: editorLink });
    this.panels = new OpenPanels({
      isDocked: (name) => this.#isDocked(name),
      isTab: (name) => this.#isTab(name),
      hasFocus: (name) => !!this.#own.get(name)?.shadowRoot?.activeElement,
      // Someone who reached a button by keyboard knows where the focus is. A writer who clicked one may not.
      mayTypeOn: () =>
        !(editor.shadowRoot!.activeElement ?? document.activeElement)?.matches('body, button:focus-visible'),
      focusAwaited: (name) => {
        if (!name) return this.typeAhead?.finish();
        this.typeAhead?.start(this.#provider.value.t('loading'), () => this.panels.set(name, false));
      },
      toggled: (panel, open) => emit(editor, 'ai-panel-toggle', { panel: panel as PanelName, open }),
    });
    this.panels.subscribe(() => editor.requestUpdate());
  }

  /** Whether a panel is open beside the text, rather than somewhere else on the page. */
  get hasSidePanel(): boolean {
    return [...PANELS].some(
      ([name, row]) => this.#isThere(row) && this.panels.isOpen(name) && this.#isDocked(name),
    );
  }

  share(state: Shown): void {
    const { editor, blurred, panels } = this;
    const known = this.#provider.value as EditorLink | undefined;
    if (known && Object.entries(state).every(([name, value]) => known[name as keyof Shown] === value)) return;
    const report = (error: RteError) => reportError(editor, error);
    this.#provider.setValue({ ...state, editor, panels, blurred, report, claim: (tag) => this.#claim(tag) });
  }

  addButtons(handle: EditorHandle, feature: Feature, t: Translate, isEnabled: () => boolean): void {
    const { panels } = this;
    for (const [name, { button }] of rowsOf(feature)) {
      const isShown = () => panels.isOpen(name) && (!this.#isTab(name) || name === panels.front);
      const isOn = () => isShown() && (button.isOn?.(this.#provider.value) ?? true);
      const open = () => (button.open ? button.open(this.#provider.value) : panels.switchTo(name));
      const close = () => {
        panels.set(name, false);
        this.editor.focus();
      };
      handle.addPanelButton(button.item, {
        label: t((!this.editor.aiToolkitEnabled && button.labelWithoutAi) || button.label),
        icon: button.icon,
        isEnabled,
        isOn,
        press: () => (isOn() ? close() : open()),
        subscribe: (listener) => panels.subscribe(listener),
      });
    }
  }

  /** Renders the area beside the text: a slot for the page's panels, and the editor's own panels as tabs. */
  render() {
    const link = this.#provider.value;
    if (this.hasSidePanel && !this.#isSideAskedFor) {
      this.#isSideAskedFor = true;
      import('../../panels/side-view.js').then(
        ({ SideView }) => ((this.#side = new SideView(this.editor)), this.editor.requestUpdate()),
        // The panels work without their tabs and resize handle, so a failed load is ignored.
        () => {},
      );
    }
    const side = this.hasSidePanel ? this.#side : undefined;
    const tabs = [...PANELS].flatMap(([name, row]) => (this.#isThere(row) && this.#isTab(name) ? name : []));
    return html`${side?.edge(link)}
      <div class="dock"><slot name="panel"></slot>${side?.tabs(link, tabs)}${this.#ownPanels()}</div>`;
  }

  #ownPanels() {
    return [...PANELS].reverse().map(([name, row]) => {
      if (this.panels.isOpen(name) && !this.#own.has(name)) {
        this.#own.set(name, document.createElement(row.tag));
        this.#own.get(name)!.setAttribute('exportparts', row.parts);
      }
      this.#own.get(name)?.toggleAttribute('hidden', !!row.side && name !== this.panels.front);
      return this.#isThere(row) && !this.#placed.includes(row.tag) ? this.#own.get(name) : undefined;
    });
  }

  #isThere({ feature }: PanelRow): boolean {
    const link = this.#provider.value as EditorLink | undefined;
    return !!(feature === 'history' ? link?.history?.log : link?.[feature === 'ai' ? 'assistant' : feature]);
  }

  #isTab(name: string): boolean {
    const { side, tag } = PANELS.get(name)!;
    return !!side && !this.#placed.includes(tag);
  }

  #isDocked(name: string): boolean {
    const { side, tag } = PANELS.get(name)!;
    return this.#isTab(name) || (!!side && !side.isOwnOnly && !!this.editor.querySelector(`:scope > ${tag}`));
  }

  #claim(tag: string): () => void {
    this.#placed.push(tag);
    this.editor.requestUpdate();
    return () => {
      this.#placed.splice(this.#placed.indexOf(tag), 1);
      this.editor.requestUpdate();
    };
  }
}
