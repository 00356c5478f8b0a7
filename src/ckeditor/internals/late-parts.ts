// The build for script tags leaves CKEditor's forms, dialogs and menu bar out of the first load. They load when an
// editor first has the focus, and whatever leads to them waits. No public event comes before those private methods.
import { type DropdownView, type Editor, type EditorConfig, LinkUI } from 'ckeditor5';
import { type RteError, asRteError } from '../../protocol/errors.js';
import { type PluginsOption, hasOwnPlugins } from '../extra-plugins.js';
import { completeStockCss } from '../styles.js';
import type * as LateCode from './late-code.js';
import { drawLateIcons, loadIcons } from './late-icons.js';

/** The build reads this list. What can only be reached through these methods of plugins is in the late part. */
const GATES = [
  'AccessibilityHelp._toggleDialog',
  'Dialog._show',
  'Dialog.show',
  'ImageCustomResizeUI._showForm',
  'ImageInsertViaUrlUI._showModal',
  'ImageTextAlternativeUI._showForm',
  'LinkUI._addFormView',
  'LinkUI._addPropertiesView',
  'LinkUI._addToolbarView',
  'LinkUI._showUI',
];
const GATED_DROPDOWNS = /^(?:bulletedList|numberedList|insertTable)$/i;

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** So it is with a bundler. */
const isWhole = '_showUI' in LinkUI.prototype;
if (!isWhole) drawLateIcons();
let code: typeof LateCode | undefined;
const fetchCode = async () => (code = await import('./late-code.js'));

export async function loadLateParts(): Promise<void> {
  if (!isWhole) completeStockCss((await fetchCode()).insertions);
}

/** A plugin of the page's own may use any part of CKEditor as it starts. */
export const needsLateParts = (plugins: PluginsOption, config: EditorConfig): boolean =>
  hasOwnPlugins(plugins, config) || !!(config.menuBar ?? config.actionsRecorder);

export function gateLateParts(editor: Editor, report: (error: RteError) => void): void {
  if (isWhole) return;
  const { plugins, model, ui } = editor;
  const whenLoaded = (open: () => void) => {
    // Only now, since a new stylesheet makes the browser go over the whole text.
    if (code) return (completeStockCss(code.insertions), open());
    const selection = model.createSelection(model.document.selection);
    // A writer who has gone on would not expect a form any more.
    const isAwaited = () => editor.state === 'ready' && selection.isEqual(model.document.selection);
    loadLateParts().then(
      () => isAwaited() && open(),
      (thrown) => report(asRteError(thrown, 'load-failed', 'The form did not load. Reload the page')),
    );
  };

  for (const [name, method] of GATES.map((gate) => gate.split('.') as [string, string])) {
    if (!plugins.has(name)) continue;
    const plugin = plugins.get(name) as Methods;
    if (Object.hasOwn(plugin, method)) continue;
    plugin[method] = (...args) =>
      whenLoaded(() => (Object.getPrototypeOf(plugin) as Methods)[method]!.apply(plugin, args));
  }

  const create = ui.componentFactory.create.bind(ui.componentFactory);
  ui.componentFactory.create = (name) => {
    const view = create(name) as DropdownView;
    if (GATED_DROPDOWNS.test(name))
      view.on('set:isOpen', (event, _name, isOpen) => {
        if (!isOpen) return;
        if (code) return completeStockCss(code.insertions);
        event.return = false;
        whenLoaded(() => (view.isOpen = true));
      });
    return view;
  };
  ui.focusTracker.once('change:isFocused', () => void Promise.allSettled([fetchCode(), loadIcons()]));
}
