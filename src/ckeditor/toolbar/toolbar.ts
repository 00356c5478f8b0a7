import type { ClassicEditor, ToolbarConfigItem } from 'ckeditor5';
import { warn } from '../../protocol/errors.js';

export type ToolbarOption = string | ToolbarConfigItem[];

/** Buttons that exist only while the AI toolkit is enabled. */
const AI_ITEMS = ['askAi', 'aiWrite', 'aiChat', 'aiReview'];
const AI = AI_ITEMS.join(' ');
const RARE_ITEMS = ['findAndReplace', 'fontColor', 'fontBackgroundColor'];
const OPTIONAL_ITEMS = [...AI_ITEMS, ...RARE_ITEMS, 'revisions'];

const PRESETS = new Map([
  ['basic', `${AI} | bold italic link | bulletedList numberedList | undo redo revisions`],
  ['mobile', `askAi aiChat | bold italic link bulletedList undo`],
  [
    'default',
    `${AI} | undo redo revisions | heading | bold italic underline link | bulletedList numberedList | blockQuote insertTable insertImage`,
  ],
  [
    'full',
    `${AI} | undo redo revisions findAndReplace | heading | bold italic underline strikethrough code subscript superscript
    | fontColor fontBackgroundColor removeFormat | link | bulletedList numberedList outdent indent alignment
    | blockQuote codeBlock insertTable insertImage horizontalLine placeholderText | exportDocx sourceEditing accessibilityHelp`,
  ],
]);

function itemsOf(option: ToolbarOption): ToolbarConfigItem[] {
  if (Array.isArray(option)) return option;
  // This reads a JSON list of names as well as one parted by spaces or commas.
  return (PRESETS.get(option.trim()) ?? option).match(/\||[^\s,|"'[\]]+/g) ?? [];
}

const namesIn = (items: ToolbarConfigItem[]): string[] =>
  items.flatMap((item) => (typeof item === 'string' ? item : namesIn(item?.items ?? [])));

/** Loads the code of buttons that few toolbars have. Without it they are left out, and the rest still works. */
export function loadRareItems(editor: ClassicEditor, option: ToolbarOption): Promise<void> | undefined {
  const asked = namesIn(itemsOf(option));
  const missing = RARE_ITEMS.filter((item) => asked.includes(item) && !editor.ui.componentFactory.has(item));
  if (!missing.length) return undefined;
  return import('../internals/rare-features.js').then(
    ({ addRareFeatures }) => void (editor.state !== 'destroyed' && addRareFeatures(editor, missing)),
    () =>
      warn(
        'load-failed',
        `The code for ${missing.join(', ')} did not load, so the toolbar goes without. Reload the page.`,
      ),
  );
}

const withFindKey = new WeakSet<ClassicEditor>();

/** CKEditor ties Ctrl+F to the first find button that it makes, so that must be one which no refill destroys. */
function keepFindKey(editor: ClassicEditor): void {
  const { componentFactory } = editor.ui;
  if (
    withFindKey.has(editor) ||
    !componentFactory.has('findAndReplace') ||
    editor.config.get('findAndReplace.uiType') === 'dropdown'
  )
    return;
  withFindKey.add(editor);
  const spare = componentFactory.create('findAndReplace');
  editor.once('destroy', () => spare.destroy());
}

export function fillToolbar(editor: ClassicEditor, option: ToolbarOption): void {
  keepFindKey(editor);
  const { componentFactory, view } = editor.ui;
  const isKnown = (item: ToolbarConfigItem) => {
    if (typeof item !== 'string' || item === '|' || item === '-' || componentFactory.has(item)) return true;
    if (!OPTIONAL_ITEMS.includes(item)) {
      warn(
        'unknown-toolbar-item',
        `"${item}" is no toolbar preset or item, so it is left out. Check its spelling.`,
      );
    }
    return false;
  };
  const asked = itemsOf(option);
  const knownOf = (list: ToolbarConfigItem[]): ToolbarConfigItem[] =>
    list.filter(isKnown).flatMap((item): ToolbarConfigItem[] => {
      if (typeof item === 'string' || !Array.isArray(item?.items)) return [item];
      const items = knownOf(item.items);
      return items.length ? [{ ...item, items }] : [];
    });
  const known = knownOf(asked);
  // A mistyped preset should not leave the writer without a toolbar.
  const items =
    asked.length === 1 && !known.length && !namesIn(asked).some((name) => RARE_ITEMS.includes(name))
      ? itemsOf('default').filter(isKnown)
      : known;
  for (const old of [...view.toolbar.items]) view.toolbar.items.remove(old).destroy();
  view.toolbar.fillFromConfig(items, componentFactory);
}

/** CKEditor measures its toolbar only as that starts to stick, and would then cover a panel that opens beside the text. */
export function keepStickyToolbarFitting(editor: ClassicEditor): void {
  const { stickyPanel } = editor.ui.view;
  const resizes = new ResizeObserver(([entry]) => {
    if (stickyPanel.isSticky) stickyPanel.contentPanelElement.style.width = `${entry!.contentRect.width}px`;
  });
  resizes.observe(stickyPanel.element!);
  editor.once('destroy', () => resizes.disconnect());
}
