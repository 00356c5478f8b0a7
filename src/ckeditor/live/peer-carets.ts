// Draws other people's carets and selections in a layer over the text. Nothing is put into the editable element, so
// they disturb neither the writer's caret nor an input method.

import { type Editor, ModelLiveRange, type ModelRange } from 'ckeditor5';
import type { PeerSelection } from '../../protocol/collaboration.js';
import { hueOfName } from '../../protocol/hue.js';
import { adoptLateStyles } from '../styles.js';
import styles from './peer-carets.css';
import { positionOf } from './places.js';

export interface DrawnPeer {
  id: string;
  name: string;
  selection?: PeerSelection;
}

interface Drawing {
  json: string;
  range: ModelLiveRange;
  isBackward: boolean;
  element: HTMLElement;
  caret: HTMLElement;
}

/** A selection of more lines than this is drawn only in part, which bounds the cost of someone's Select all. */
const MOST_BOXES = 200;

const create = (className: string) => Object.assign(document.createElement('div'), { className });

export class PeerCarets {
  readonly #layer = Object.assign(create('rte-peers'), { ariaHidden: 'true' });
  readonly #drawings = new Map<string, Drawing>();
  readonly #editable: HTMLElement;
  readonly #resizes = new ResizeObserver(() => this.#drawSoon());
  #frame: number | undefined;

  constructor(
    private readonly editor: Editor,
    /** What a person without a name is called. */
    private readonly unnamed: string,
  ) {
    this.#editable = editor.ui.getEditableElement()!;
    adoptLateStyles(this.#editable, styles);
    this.#editable.after(this.#layer);
    this.#resizes.observe(this.#editable);
    this.#editable.addEventListener('scroll', this.#drawSoon, { capture: true, passive: true });
    editor.ui.on('update', this.#drawSoon);
  }

  /** A selection that has not changed since the last call keeps its place, which has followed the edits since. */
  show(peers: DrawnPeer[]): void {
    const shown = new Set(peers.flatMap(({ id, selection }) => (selection ? id : [])));
    for (const id of this.#drawings.keys()) if (!shown.has(id)) this.#remove(id);
    for (const peer of peers) if (peer.selection) this.#place(peer, peer.selection);
    this.#drawSoon();
  }

  /** Scrolls to a person's caret, and shows their name there. */
  reveal(id: string): void {
    const drawing = this.#drawings.get(id);
    const range = drawing && this.#domRangeOf(drawing.range);
    if (!range) return;
    const { startContainer: node } = range;
    (node instanceof Element ? node : node.parentElement)?.scrollIntoView({ block: 'center' });
    showName(drawing.caret);
  }

  destroy(): void {
    this.show([]);
    if (this.#frame) cancelAnimationFrame(this.#frame);
    this.#resizes.disconnect();
    this.#editable.removeEventListener('scroll', this.#drawSoon, { capture: true });
    this.editor.ui.off('update', this.#drawSoon);
    this.#layer.remove();
  }

  #remove(id: string): void {
    const drawing = this.#drawings.get(id);
    drawing?.range.detach();
    drawing?.element.remove();
    this.#drawings.delete(id);
  }

  #place({ id, name }: DrawnPeer, selection: PeerSelection): void {
    const { model } = this.editor;
    const [json, known] = [JSON.stringify([name, selection]), this.#drawings.get(id)];
    if (known?.json === json && known.range.root !== model.document.graveyard) return;
    const focus = positionOf(model, selection.focus);
    this.#remove(id);
    if (!focus) return;
    const anchor = (selection.anchor && positionOf(model, selection.anchor)) ?? focus;
    const isBackward = focus.isBefore(anchor);
    const range = isBackward ? new ModelLiveRange(focus, anchor) : new ModelLiveRange(anchor, focus);
    const [element, caret] = [create('rte-peer'), create('rte-peer-caret')];
    element.dataset.hue = String(hueOfName(name));
    caret.append(Object.assign(create('rte-peer-name'), { textContent: name || this.unnamed, dir: 'auto' }));
    this.#layer.append(element);
    this.#drawings.set(id, { json, range, isBackward, element, caret });
    showName(caret);
  }

  #domRangeOf(range: ModelRange): Range | undefined {
    const { model, editing } = this.editor;
    if (range.root !== model.document.getRoot()) return undefined;
    // While an input method is composing, the DOM is ahead of the view and some places cannot be mapped.
    try {
      return editing.view.domConverter.viewRangeToDom(editing.mapper.toViewRange(range));
    } catch {
      return undefined;
    }
  }

  readonly #drawSoon = (): void => {
    if (this.#drawings.size) this.#frame ??= requestAnimationFrame(() => this.#draw());
  };

  /** Measures everything first and then draws, so that the page is laid out once. */
  #draw(): void {
    const { model } = this.editor;
    this.#frame = undefined;
    const frame = this.#layer.getBoundingClientRect();
    const scale = frame.width / this.#layer.offsetWidth || 1;
    const measured = Array.from(this.#drawings.values(), (drawing) => {
      const { range, isBackward } = drawing;
      const point = this.#domRangeOf(model.createRange(isBackward ? range.start : range.end));
      const selected = range.isCollapsed ? undefined : this.#domRangeOf(range);
      return { drawing, box: point && caretBoxOf(point), lines: selected ? textBoxesIn(selected) : [] };
    });
    const put = (element: HTMLElement, { x, y, width, height }: DOMRect) => {
      const [left, top, inline, block] = [x - frame.x, y - frame.y, width, height].map(
        (size) => `${size / scale}px`,
      );
      Object.assign(element.style, { left, top, width: inline, height: block });
      return element;
    };
    for (const { drawing, box, lines } of measured) {
      const { element, caret } = drawing;
      for (const old of element.querySelectorAll('.rte-peer-selection')) old.remove();
      element.prepend(...lines.map((line) => put(create('rte-peer-selection'), line)));
      if (!box?.height) caret.remove();
      else {
        if (!caret.isConnected) element.append(caret);
        put(caret, box).toggleAttribute('data-below', box.y - frame.y < 18 * scale);
        caret.toggleAttribute('data-before', frame.right - box.x < frame.width / 3);
      }
    }
  }
}

function showName(caret: HTMLElement): void {
  caret.firstElementChild!.animate({ opacity: [1, 1, 0], offset: [0, 0.9, 1] }, 3000);
}

/** A browser gives a box for a collapsed range only inside text. Elsewhere it is taken from the nearest node. */
function caretBoxOf(point: Range): DOMRect | undefined {
  const own = point.getClientRects()[0];
  if (own) return new DOMRect(own.x, own.y, 0, own.height);
  const { startContainer: parent, startOffset: offset } = point;
  const [before, after] = [parent.childNodes[offset - 1], parent.childNodes[offset]];
  const around = new Range();
  around.selectNode(after ?? before ?? parent);
  const box = [...around.getClientRects()].at(after ? 0 : -1);
  const isRtl = parent instanceof Element && parent.matches(':dir(rtl)');
  return box && new DOMRect(!after === isRtl ? box.left : box.right, box.y, 0, box.height);
}

/** The boxes of the selected text. Those of the range itself would also cover whole blocks. */
function textBoxesIn(range: Range): DOMRect[] {
  const walker = document.createTreeWalker(range.commonAncestorContainer, NodeFilter.SHOW_TEXT);
  const [boxes, part] = [[] as DOMRect[], new Range()];
  walker.currentNode = range.startContainer;
  for (
    let node: Node | null = range.startContainer;
    node && boxes.length < MOST_BOXES;
    node = walker.nextNode()
  ) {
    if (!(node instanceof Text) || range.comparePoint(node, node.length) < 0) continue;
    if (range.comparePoint(node, 0) > 0) break;
    part.setStart(node, node === range.startContainer ? range.startOffset : 0);
    part.setEnd(node, node === range.endContainer ? range.endOffset : node.length);
    boxes.push(...part.getClientRects());
  }
  return boxes;
}
