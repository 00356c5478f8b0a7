import { type ClassicEditor, type PositioningFunction, Rect } from 'ckeditor5';

const EDGE = 8;

const NOWHERE = { name: 'arrowless', top: -99999, left: -99999, config: { withArrow: false } };

export type Side = 'above' | 'below';

/** The first and the last line of the selection, on screen. */
export function selectedLines({ editing, model }: ClassicEditor): [Rect, Rect] {
  const { selection } = model.document;
  const [first, last] = [selection.getFirstRange()!, selection.getLastRange()!].map((range) => {
    const inDom = editing.view.domConverter.viewRangeToDom(editing.mapper.toViewRange(range));
    const rects = Rect.getDomRangeRects(inDom);
    const filled = rects.filter(({ width }) => width > 0);
    return filled.length ? filled : rects;
  });
  // Formatting splits a line into several boxes, which are joined here.
  const lineOf = (rects: Rect[], one: Rect) =>
    Rect.getBoundingRect(
      rects.filter(
        ({ top, bottom }) => top < one.bottom - one.height / 2 && bottom > one.top + one.height / 2,
      ),
    ) ?? one;
  return [lineOf(first!, first![0]!), lineOf(last!, last!.at(-1)!)];
}

/** The visible part of the window, without the area that a phone's keyboard covers. */
export function screenBox(): { top: number; bottom: number; left: number; right: number } {
  const { offsetTop: top, offsetLeft: left, height, width } = visualViewport!;
  return { top, left, bottom: top + height, right: left + width };
}

/** Returns the position nearest to `left` at which a box of that width is fully on screen. */
export function keptOnScreen(left: number, width: number): number {
  const screen = screenBox();
  return Math.max(screen.left + EDGE, Math.min(left, screen.right - EDGE - width));
}

/** The boxes that the balloon `own` must not cover: first the toolbar, then the other visible balloons. */
function obstacles({ ui }: ClassicEditor, own: Element): Rect[] {
  const balloons = (own.getRootNode() as ShadowRoot).querySelectorAll<HTMLElement>(
    '.ck-balloon-panel_visible:not(.ck-tooltip, .ck-powered-by-balloon)',
  );
  return [ui.view.toolbar.element!, ...balloons].filter((box) => box !== own).map((box) => new Rect(box));
}

/**
 * Places the balloon `own` on the first of `sides` of the selection that is free. Failing that, it goes past the
 * balloon that is in the way. If no place is free, it is put off screen.
 */
export function clearOfOthers(
  editor: ClassicEditor,
  own: Element,
  sides: Side[],
  gap: number,
): PositioningFunction {
  return (_target, { width, height }) => {
    const [first, last] = selectedLines(editor);
    const others = obstacles(editor, own);
    const screen = screenBox();
    const text = new Rect(editor.ui.getEditableElement()!);
    const places = sides.flatMap((side) => {
      const line = side === 'above' ? first : last;
      const isInView =
        line.bottom > Math.max(text.top, screen.top) && line.top < Math.min(text.bottom, screen.bottom);
      const centred = Math.min(line.left + (line.width - width) / 2, text.right - EDGE - width);
      const left = keptOnScreen(Math.max(text.left + EDGE, centred), width);
      const top = side === 'above' ? line.top - gap - height : line.bottom + gap;
      return isInView ? [{ name: side, left, top, config: { withArrow: false } }] : [];
    });
    const inTheWay = ({ left, top }: { left: number; top: number }) =>
      others.find(
        (box) => box.left < left + width && box.right > left && box.top < top + height && box.bottom > top,
      );
    const beyond = places.flatMap((place) => {
      const box = inTheWay(place);
      if (!box || box === others[0]) return [];
      return { ...place, top: place.name === 'above' ? box.top - EDGE - height : box.bottom + EDGE };
    });
    const fits = ({ top }: { top: number }) => top >= screen.top && top + height <= screen.bottom;
    return [...places, ...beyond].find((place) => fits(place) && !inTheWay(place)) ?? NOWHERE;
  };
}
