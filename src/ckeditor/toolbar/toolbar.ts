import type { ClassicEditor, ComponentFactory, ToolbarConfigItem, View } from 'ckeditor5';
import { warn } from '../../protocol/errors.js';
import { markdownOf } from '../value/markdown-of.js';

export type ToolbarOption = string | ToolbarConfigItem[];

/** The toolbar items that open panels, grouped by the feature that must be on for them to show. */
export type PanelItems = Record<'ai' | 'review' | 'history', string[]>;

const RARE_ITEMS = ['findAndReplace', 'fontColor', 'fontBackgroundColor', 'fullscreen'];

/**
 * The items of the preset with this name, if there is one. Each preset starts with the most needed items, because
 * CKEditor moves those that do not fit into an overflow menu, from the end.
 */
function presetOf(name: string, panels: PanelItems): string | undefined {
  const [ai, history] = [
    ['askAi', ...panels.ai, ...panels.review, 'comment'].join(' '),
    panels.history.join(' '),
  ];
  const essentials = `${ai} | undo redo | bold italic link | bulletedList numberedList`;
  return new Map([
    ['basic', `${essentials} | ${history}`],
    ['mobile', `askAi aiChat | undo | bold italic link bulletedList`],
    ['default', `${essentials} | heading | underline blockQuote insertTable insertImage | ${history}`],
    [
      'full',
      `${essentials} | heading numberedHeadings clauses editMode | underline strikethrough code subscript superscript
      | fontColor fontBackgroundColor removeFormat | outdent indent alignment
      | blockQuote codeBlock insertTable insertImage horizontalLine footnote equation
      contents crossReference placeholderText
      | ${history} findAndReplace importDocx exportDocx sourceEditing fullscreen accessibilityHelp`,
    ],
  ]).get(name);
}

export function itemsOf(
  editor: ClassicEditor,
  option: ToolbarOption,
  panels: PanelItems,
): ToolbarConfigItem[] {
  if (Array.isArray(option)) return option;
  const preset = presetOf(option.trim(), panels);
  // The pattern reads a JSON list of names as well as names separated by spaces or commas.
  const items = (preset ?? option).match(/\||[^\s,|"'[\]]+/g) ?? [];
  return (preset && markdownOf(editor)?.offers.presetFrom(items)) || items;
}

const namesIn = (items: ToolbarConfigItem[]): string[] =>
  items.flatMap((item) => (typeof item === 'string' ? item : namesIn(item?.items ?? [])));

/**
 * Loads the code of buttons that few toolbars have. If loading fails, they are left out and the other buttons still
 * work. Returns undefined if there is nothing to load.
 */
export function loadRareItems(editor: ClassicEditor, items: ToolbarConfigItem[]): Promise<void> | undefined {
  const asked = namesIn(items).filter((item) => !markdownOf(editor)?.offers.lacks(item));
  const missing = RARE_ITEMS.filter((item) => asked.includes(item) && !editor.ui.componentFactory.has(item));
  if (!missing.length) return undefined;
  return import('./rare-items.js').then(
    ({ addPluginsFor }) => void (editor.state !== 'destroyed' && addPluginsFor(editor, missing)),
    () =>
      warn(
        'load-failed',
        `The code for ${missing.join(', ')} did not load, so the toolbar goes without. Reload the page.`,
      ),
  );
}

const withFindKey = new WeakSet<ClassicEditor>();

/**
 * Keeps Ctrl+F working after the toolbar is refilled, which destroys its buttons. CKEditor binds that key to the first
 * find button that it creates, so this first creates a spare button that is never shown.
 */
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

const shownItems = new WeakMap<ClassicEditor, ToolbarConfigItem[]>();
const itemNames = new WeakMap<View, string>();

/** Fills the toolbar. If it already has these items, only the `changeable` items are created again. */
function showItems(editor: ClassicEditor, items: ToolbarConfigItem[], changeable: string[]): void {
  const { componentFactory, view } = editor.ui;
  const { toolbar } = view;
  const create = (name: string) => {
    const made = componentFactory.create(name);
    itemNames.set(made, name);
    return made;
  };
  const shown = shownItems.get(editor);
  shownItems.set(editor, items);
  // A nested group is a new object on every call, so a toolbar with a group is always refilled.
  const isSame = shown?.length === items.length && items.every((item, at) => item === shown[at]);
  // A wrapping toolbar is always refilled. It miscounts its separators when an item is inserted before them, which
  // breaks the order of the arrow keys.
  const isKept = isSame && toolbar.isGrouping;
  for (const [at, old] of [...toolbar.items].entries()) {
    const name = itemNames.get(old) ?? '';
    if (isKept && !changeable.includes(name)) continue;
    toolbar.items.remove(old).destroy();
    if (isKept) toolbar.items.add(create(name), at);
  }
  const has = (name: string) => componentFactory.has(name);
  if (!isKept) toolbar.fillFromConfig(items, { has, create } as ComponentFactory);
}

export function fillToolbar(editor: ClassicEditor, asked: ToolbarConfigItem[], panels: PanelItems): void {
  const optional = ['askAi', 'comment', 'editMode', ...RARE_ITEMS, ...Object.values(panels).flat()];
  keepFindKey(editor);
  const { componentFactory } = editor.ui;
  const isKnown = (item: ToolbarConfigItem) => {
    if (typeof item !== 'string' || item === '|' || item === '-' || componentFactory.has(item)) return true;
    if (!optional.includes(item) && !markdownOf(editor)?.offers.lacks(item)) {
      warn(
        'unknown-toolbar-item',
        `"${item}" is no toolbar preset or item, so it is left out. Check its spelling.`,
      );
    }
    return false;
  };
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
      ? itemsOf(editor, 'default', panels).filter(isKnown)
      : known;
  showItems(editor, items, optional);
}

/**
 * Keeps the sticky toolbar as wide as the text. CKEditor only measures it when it starts to stick, so it would cover a
 * panel that opens later.
 */
export function keepStickyToolbarFitting(editor: ClassicEditor): void {
  const { stickyPanel } = editor.ui.view;
  const resizes = new ResizeObserver(([entry]) => {
    // Resizing in the same frame would trigger the toolbar's own observer again, and the page would get a
    // ResizeObserver loop error.
    requestAnimationFrame(() => {
      if (stickyPanel.isSticky) stickyPanel.contentPanelElement.style.width = `${entry!.contentRect.width}px`;
    });
  });
  resizes.observe(stickyPanel.element!);
  editor.once('destroy', () => resizes.disconnect());
}
