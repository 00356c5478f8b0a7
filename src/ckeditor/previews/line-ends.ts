import { type Editor, type ModelElement, type ViewDocumentKeyDownEvent, env } from 'ckeditor5';
import { GHOST_SELECTOR } from './markers.js';

function directionOf({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): string | undefined {
  if (ctrlKey || altKey || metaKey !== env.isMac) return undefined;
  const keys: Record<string, string> = env.isMac
    ? { ArrowLeft: 'left', ArrowRight: 'right' }
    : { Home: 'backward', End: 'forward' };
  return Object.hasOwn(keys, key) ? keys[key] : undefined;
}

/**
 * If a line ends in the preview of added words, Chromium's End key jumps to the next block. So previews are made
 * editable while that key is handled.
 */
export function reachLineEnds(editor: Editor): void {
  const { model, editing } = editor;
  const { domConverter, document } = editing.view;
  document.on<ViewDocumentKeyDownEvent>('keydown', (_event, data) => {
    const direction = directionOf(data.domEvent);
    const block =
      direction && editing.mapper.toViewElement(model.document.selection.focus!.parent as ModelElement);
    const ghosts = block
      ? [...(domConverter.mapViewToDom(block)?.querySelectorAll<HTMLElement>(GHOST_SELECTOR) ?? [])]
      : [];
    const root = ghosts[0]?.getRootNode() as { getSelection?(): Selection | null } | undefined;
    const selection = root?.getSelection?.();
    if (!selection || data.domEvent.defaultPrevented) return;
    data.preventDefault();
    for (const ghost of ghosts) ghost.contentEditable = 'true';
    selection.modify(data.shiftKey ? 'extend' : 'move', direction, 'lineboundary');
    const { focusNode, focusOffset } = selection;
    const isInGhost = ghosts.some((ghost) => ghost.contains(focusNode));
    const place = isInGhost && domConverter.domPositionToView(focusNode!, focusOffset);
    for (const ghost of ghosts) ghost.contentEditable = 'false';
    if (!place) return;
    const position = editing.mapper.toModelPosition(place);
    model.change((writer) =>
      data.shiftKey ? writer.setSelectionFocus(position) : writer.setSelection(position),
    );
    editing.view.forceRender();
  });
}
