// In a long document, most of a keystroke's time goes to laying out blocks that are off screen. This marks them with
// `content-visibility`, so that the browser skips them, though it still finds, selects and reads out their text. That
// property clips whatever overflows a block, so blocks near the view are never marked.
import type { Editor, ViewDocumentKeyDownEvent } from 'ckeditor5';
import { NearView, elementOf } from './near-view.js';

const FAR = 'data-rte-far';
/**
 * `content-visibility` has no effect on `display: table`, which figures have. So a far figure becomes a block of the
 * same size.
 */
const CSS = `@media screen {
  [${FAR}] { content-visibility: auto; contain-intrinsic-height: auto var(--_far-height); }
  [${FAR}='figure'] {
    display: block !important; box-sizing: border-box; max-width: 100%;
    width: var(--_far-width) !important; height: var(--_far-height) !important;
  }
}`;
/** How long skipping stays off after a key that jumps: time for the view to follow the caret, in milliseconds. */
const PAUSE = 1000;
/**
 * Content that may float out of its block, or change its height later. A block with such content is never skipped,
 * except for an image's or table's figure, which `sizeOfFigure()` checks.
 */
const UNRULY = 'img, .ck-widget, [align], [style*="float"]';

/**
 * Whether the margin of a first or last descendant collapses through `element`. Skipping it would remove that margin.
 */
function leaksMargin(element: Element, side: 'marginTop' | 'marginBottom'): boolean {
  const child = side === 'marginTop' ? element.firstElementChild : element.lastElementChild;
  if (!child || getComputedStyle(element).overflowY !== 'visible') return false;
  const style = getComputedStyle(child);
  if (style.display.startsWith('inline')) return false;
  return parseFloat(style[side]) !== 0 || leaksMargin(child, side);
}

interface Size {
  height: number;
  /** The width is set only for a figure. */
  width?: number;
}

function sizeOfFigure(figure: HTMLElement): Size | undefined {
  const { width, height } = figure.getBoundingClientRect();
  const isScaled = Math.abs(height - figure.offsetHeight) > 1;
  const isSettled =
    [...figure.querySelectorAll('img')].every(({ complete }) => complete) &&
    !figure.querySelector('.rte-widget');
  return isSettled && !isScaled ? { width, height } : undefined;
}

/** The size that a block must keep while it is skipped. Undefined if skipping it would move the blocks around it. */
function sizeToKeep(element: HTMLElement): Size | undefined {
  const style = getComputedStyle(element);
  if (style.float !== 'none') return undefined;
  if (element.matches('figure.ck-widget:is(.image, .table)')) return sizeOfFigure(element);
  if (style.display !== 'block' || element.matches(UNRULY)) return undefined;
  if (element.querySelector(UNRULY)) return undefined;
  if (leaksMargin(element, 'marginTop') || leaksMargin(element, 'marginBottom')) return undefined;
  const edges = [style.paddingTop, style.paddingBottom, style.borderTopWidth, style.borderBottomWidth];
  const around =
    style.boxSizing === 'border-box' ? edges.reduce((sum, edge) => sum + parseFloat(edge), 0) : 0;
  return { height: parseFloat(style.height) - around };
}

function setSkipped(block: HTMLElement, size: Size | undefined): void {
  // In a hidden editor every block has a height of 0, which must not be kept.
  if (size?.height) block.setAttribute(FAR, size.width ? 'figure' : '');
  else block.removeAttribute(FAR);
  for (const side of ['width', 'height'] as const)
    block.style.setProperty(`--_far-${side}`, size?.[side] ? `${size[side]}px` : null);
}

/**
 * Whether the page's content styles may use CSS counters. A skipped block does not advance a counter outside itself,
 * so numbered headings would get wrong numbers.
 */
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
    // All blocks are measured before any is changed, so that the browser lays the page out only once.
    const sizes = Array.from(moved, (block) => (view.isNear(block) ? undefined : sizeToKeep(block)));
    for (const [nth, block] of [...moved].entries()) setSkipped(block, sizes[nth]);
  });
  view.include(blocks());

  const sheet = new CSSStyleSheet();
  sheet.replaceSync(CSS);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];

  // The browser's caret movement jumps over skipped blocks. So skipping is switched off for a moment at a key that
  // jumps, such as Page Down, and at any key while the caret is far from the view.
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
