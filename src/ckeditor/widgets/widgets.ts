import {
  type ModelElement,
  Plugin,
  type ViewDocumentTabEvent,
  Widget as WidgetSupport,
  isWidget,
} from 'ckeditor5';
import { RteError, messageOf } from '../../protocol/errors.js';
import { afterChanges } from '../internals/model.js';
import { mediaOf } from '../media/host.js';
import { isInDocument, objectAtSelection } from '../media/model.js';
import { markdownOf } from '../value/markdown-of.js';
import { STORED, WIDGET, convertWidgets, storedOf } from './conversion.js';
import { type Widget, newStored, widgetFor, withChanges } from './definition.js';
import { focusFirstControl } from './focus-memory.js';
import { HOLDER, Mount } from './mount.js';

/** The limit on consecutive redraws, which stops a widget that calls `update` on every render. */
const MOST_ROUNDS = 10;

/** Keeps a mount on screen for each widget in the document. */
export class Widgets extends Plugin {
  readonly #media = mediaOf(this.editor);
  readonly #mounts = new Map<ModelElement, Mount>();
  /** Puts the widgets' holders back if a framework that manages the element's children removes them. */
  readonly #children = new MutationObserver(() => this.#sync());
  #unsubscribe: (() => void) | undefined;
  #isSyncing = false;
  #isStale = false;

  static get pluginName() {
    return 'RteWidgets' as const;
  }

  static get requires() {
    return [WidgetSupport];
  }

  init(): void {
    const { editor } = this;
    const { host, t } = this.#media;
    convertWidgets(editor, {
      slotOf: (element) => this.#mountOf(element).slot,
      labelOf: (stored) =>
        t('widgetLabel', { name: widgetFor(stored, host.element.widgets)?.name ?? stored.class! }),
    });
    // A page that Turbo restores from its cache still contains the holders of an earlier editor.
    for (const holder of host.element.querySelectorAll(`:scope > ${HOLDER}`)) holder.remove();
    afterChanges(editor.model, () => this.#sync());
    this.listenTo(editor, 'ready', () => this.#sync(), { priority: 'low' });
    this.listenTo(editor, 'change:isReadOnly', () => this.#sync());
    this.#enterWithTab();
    this.#children.observe(host.element, { childList: true });
    this.#unsubscribe = host.subscribe((option) => option === 'widgets' && this.#sync(true));
  }

  override destroy(): void {
    this.#unsubscribe?.();
    this.#children.disconnect();
    for (const mount of this.#mounts.values()) mount.destroy();
    this.#mounts.clear();
    super.destroy();
  }

  insert(name: string, attributes: unknown): void {
    const { model, isReadOnly, plugins } = this.editor;
    const widget = this.#media.host.element.widgets.find((known) => known.name === name);
    if (!widget)
      throw new RteError('unknown-widget', `There is no widget "${name}". Add it to the option "widgets".`);
    if (markdownOf(this.editor))
      throw new RteError('invalid-argument', 'Markdown cannot hold a widget, so none was inserted.');
    // An open source view counts as read-only, because closing it would overwrite the new widget.
    if (isReadOnly || (plugins.has('SourceEditing') && plugins.get('SourceEditing').isSourceEditingMode))
      throw new RteError(
        'read-only',
        'The editor is read-only or shows its source, so no widget was inserted.',
      );
    const stored = newStored(widget, attributes ?? {});
    model.change((writer) => {
      const { selection } = model.document;
      const element = writer.createElement(WIDGET, { [STORED]: stored });
      // The widget is inserted after a selected object and never replaces it, because the widget that was inserted last
      // is still selected.
      const object = objectAtSelection(model);
      const place = object ? writer.createPositionAfter(object) : selection.getLastPosition();
      model.insertObject(element, place, null, {
        setSelection: 'on',
        findOptimalPosition: object ? undefined : 'auto',
      });
    });
    this.editor.editing.view.scrollToTheSelection();
  }

  #enterWithTab(): void {
    const { editing, model } = this.editor;
    this.listenTo<ViewDocumentTabEvent>(
      editing.view.document,
      'tab',
      (event, data) => {
        const mount = this.#mounts.get(model.document.selection.getSelectedElement()!);
        if (data.shiftKey || !mount || !focusFirstControl(mount.holder)) return;
        data.preventDefault();
        event.stop();
      },
      { context: isWidget, priority: 'high' },
    );
  }

  #mountOf(element: ModelElement): Mount {
    const { editor } = this;
    const { host, t } = this.#media;
    const mount =
      this.#mounts.get(element) ??
      new Mount({
        t,
        update: (widget, changes) => this.#update(element, widget, changes),
        select: () => {
          editor.model.change((writer) => writer.setSelection(element, 'on'));
          editor.editing.view.focus();
        },
        failed: ({ name }, cause) =>
          host.report(
            new RteError('widget-failed', `The widget "${name}" threw: ${messageOf(cause)}`, { cause }),
          ),
      });
    this.#mounts.set(element, mount);
    return mount;
  }

  #update(element: ModelElement, widget: Widget, changes: unknown): void {
    const stored = storedOf(element);
    const next = withChanges(widget, stored, changes);
    if (this.editor.isReadOnly || !this.#mounts.has(element) || !isInDocument(element)) return;
    if (JSON.stringify(next) === JSON.stringify(stored)) return;
    this.editor.model.change((writer) => writer.setAttribute(STORED, next, element));
  }

  /**
   * Brings every mount up to date with the model. If a widget calls `update` while it renders, that change is shown in
   * a further round.
   */
  #sync(isRedefined = false): void {
    this.#isStale = true;
    if (this.#isSyncing || this.editor.state !== 'ready') return;
    this.#isSyncing = true;
    try {
      for (let round = 0; this.#isStale && round < MOST_ROUNDS; round++) {
        this.#isStale = false;
        for (const [element, mount] of this.#mounts) this.#show(element, mount, isRedefined && !round);
      }
    } finally {
      this.#isSyncing = false;
    }
  }

  #show(element: ModelElement, mount: Mount, isRedefined: boolean): void {
    if (!isInDocument(element)) {
      this.#mounts.delete(element);
      return mount.destroy();
    }
    const { element: host } = this.#media.host;
    const stored = storedOf(element);
    if (mount.holder.parentNode !== host) host.append(mount.holder);
    mount.show(
      { widget: widgetFor(stored, host.widgets), stored, readOnly: this.editor.isReadOnly },
      isRedefined,
    );
  }
}
