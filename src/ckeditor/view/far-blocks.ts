// In a long document, most of a keystroke's time goes to blocks that nobody sees. The browser is allowed to skip those.
// It still finds, selects and reads out their text. Skipping clips what hangs out of a block, so near ones are spared.
import type { Editor, ViewDocumentKeyDownEvent } from 'ckeditor5';
import { NearView, elementOf } from './near-view.js';

const FAR = 'data-rte-far';
const CSS = `@media screen { [${FAR}] { content-visibility: auto; } }`;
/** Long enough for the view to follow the caret, and for the blocks there to count as near. */
const PAUSE = 1000;
/** What may float out of a block, or change its height unseen. */
const UNRULY = 'img, .ck-widget, [align], [style*="float"]';

/** Whether a margin of its first or last descendants reaches out of it. */
function leaksMargin(element: Element, side: 'marginTop' | 'marginBottom'): boolean {
  const child = side === 'marginTop' ? element.firstElementChild : element.lastElementChild;
  if (!child || getComputedStyle(element).overflowY !== 'visible') return false;
  const style = getComputedStyle(child);
  if (style.display.startsWith('inline')) return false;
  return parseFloat(style[side]) !== 0 || leaksMargin(child, side);
}

/** The height to keep free for a block, unless skipping it would move the blocks around it. */
function heightToKeep(element: HTMLElement): number | undefined {
  const style = getComputedStyle(element);
  if (style.display !== 'block' || style.float !== 'none' || element.matches(UNRULY)) return undefined;
  if (element.querySelector(UNRULY)) return undefined;
  if (leaksMargin(element, 'marginTop') || leaksMargin(element, 'marginBottom')) return undefined;
  const edges = [style.paddingTop, style.paddingBottom, style.borderTopWidth, style.borderBottomWidth];
  const around =
    style.boxSizing === 'border-box' ? edges.reduce((sum, edge) => sum + parseFloat(edge), 0) : 0;
  // In a hidden editor the height is `auto`.
  return parseFloat(style.height) - around || undefined;
}

/** What a skipped block counts stays inside it, which would give numbered headings the wrong numbers. */
function mayCount({ styleSheets }: ShadowRoot): boolean {
  try {
    return [...styleSheets].some(({ cssRules }) =>
      [...cssRules].some(({ cssText }) => /counter|@import/.test(cssText)),
    );
  } catch {
    // The page's `contentCss` is from another origin, and cannot be read.
    return true;
  }
}

export function skipFarBlocks(editor: Editor): void {
  const { model, editing } = editor;
  const editable = editor.ui.getEditableElement()!;
  const root = editable.getRootNode() as ShadowRoot;
  if (mayCount(root)) return;
  const blocks = () => [...editable.children] as HTMLElement[];
  const view: NearView<HTMLElement> = new NearView(editor, blocks, (moved) => {
    // All are measured before any is changed, which takes one layout.
    const heights = Array.from(moved, (block) => (view.isNear(block) ? undefined : heightToKeep(block)));
    for (const [nth, block] of [...moved].entries()) {
      const height = heights[nth];
      block.toggleAttribute(FAR, !!height);
      block.style.setProperty('contain-intrinsic-height', height ? `auto ${height}px` : null);
    }
  });
  view.include(blocks());

  const sheet = new CSSStyleSheet();
  sheet.replaceSync(CSS);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];

  // The browser moves the caret past skipped blocks. So none is skipped for a key that starts or ends far away.
  let timer: ReturnType<typeof setTimeout> | undefined;
  editing.view.document.on<ViewDocumentKeyDownEvent>(
    'keydown',
    (_event, { domEvent: { key, ctrlKey, metaKey } }) => {
      const { focus } = model.document.selection;
      const top = focus?.root.getChild(focus.path[0]!);
      const block =
        top?.is('element') && elementOf(editor, top)?.closest<HTMLElement>('.ck-editor__main > * > *');
      const jumps = /^(?:Home|End)$/.test(key)
        ? ctrlKey || metaKey
        : /^Page/.test(key) || (metaKey && /^Arrow(?:Up|Down)$/.test(key));
      if (!jumps && (!block || view.isNear(block) !== false)) return;
      sheet.disabled = true;
      clearTimeout(timer);
      timer = setTimeout(() => (sheet.disabled = false), PAUSE);
    },
    { priority: 'highest' },
  );
  editor.once('destroy', () => {
    clearTimeout(timer);
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
  });
}
