// A space at a line's edge does not load from the source, so comparing two versions says nothing about it. Yet the editor
// shows one that was typed there. This keeps such spaces in step with the source when a colleague's edit is taken in.

import type { Editor, ModelElement, ModelPosition, ModelWriter } from 'ckeditor5';
import { STARTS_WITH_SPACE } from '../../source/html/edge-spaces.js';
import type { Patch } from '../../source/patches.js';
import { CONTEXT, type Reading, SPACE, placeOf, readingAround } from '../../source/text-points.js';
import { decode } from '../content/no-script.js';
import { editOrCrash } from '../document/edit-or-crash.js';
import { isInSourceView } from '../internals/source-view.js';
import { isSuggesting } from '../media/model.js';
import { StoredHtml } from '../value/stored-html.js';
import { pointOf } from './exact-selection.js';
import { textBlocksIn, textOf } from './places.js';

/** The readings around two patches that are closer than this hold nearly the same text, so one is enough. */
const NEAR = 500;

/** Reads the source that the patches have made, around each of them. */
function readingsNear(source: string, patches: Patch[]): Reading<number>[] {
  let [shift, last] = [0, -Infinity];
  return patches.flatMap(({ from, to, html }) => {
    const end = to + (shift += html.length - (to - from));
    return end - last < NEAR ? [] : readingAround(source, (last = end), decode);
  });
}

/** Changes what the editor shows, and keeps its value. */
export function changeView(editor: Editor, change: (writer: ModelWriter) => void): void {
  const stored = editor.plugins.get(StoredHtml);
  const source = stored.read();
  editOrCrash(editor, editor.model.createBatch({ isUndoable: false }), (writer) => {
    change(writer);
    stored.adopt(source, writer);
  });
  stored.read();
}

/** Removes the spaces at the end of a block that `source`, which the patches have made, no longer has there. */
export function dropStraySpaces(editor: Editor, source: string, patches: Patch[]): void {
  const { model } = editor;
  const blocks = textBlocksIn(model.document.getRoot()!.getChildren(), model).filter((block) => {
    const last = block.getChild(block.childCount - 1);
    return last?.is('$text') && last.data.endsWith(' ');
  });
  if (!blocks.length || isInSourceView(editor)) return;
  const readings = readingsNear(source, patches);
  const letters = readings.map(({ characters }) => characters.join('').replaceAll(SPACE, '')).join('');
  const strays = blocks.flatMap((block) => {
    const words = textOf(block).trimEnd();
    // A reading counts an inline object as a space, so the spaces after one cannot be counted.
    if (!words || words.endsWith('\ufffc')) return [];
    if (!letters.includes(words.replace(/[\s\ufffc]/g, '').slice(-CONTEXT))) return [];
    const point = pointOf(editor, model.createPositionAt(block, words.length))!;
    for (const reading of readings) {
      const place = placeOf(reading, point);
      if (place === undefined) continue;
      let end = words.length;
      for (let at = reading.places.indexOf(place); reading.characters[++at] === SPACE;) end++;
      return end < block.maxOffset
        ? model.createRange(model.createPositionAt(block, end), model.createPositionAt(block, 'end'))
        : [];
    }
    return [];
  });
  if (strays.length) changeView(editor, (writer) => strays.forEach((range) => writer.remove(range)));
}

/** The character after a position, or with `side` -1 the one before it. It is empty at a line's edge. */
function characterBeside({ parent, offset }: ModelPosition, side: 0 | -1): string {
  const block = parent as ModelElement;
  const character = textOf(block)[offset + side] ?? '';
  return character && block.getChildAtOffset(offset + side)!.is('element', 'softBreak') ? '' : character;
}

/**
 * Call this before the patches are taken in, and the function that it returns once the caret is in its place. If a space
 * beside the caret is then at the line's edge and has not loaded, it is shown again. The writer's next key would
 * otherwise land on its other side.
 */
export function keepSpaceAtCaret(editor: Editor, patches: Patch[]): () => void {
  const { model, plugins } = editor;
  const { selection } = model.document;
  const caretInText = () =>
    selection.isCollapsed && model.schema.checkChild(selection.focus!, '$text') ? selection.focus : null;
  const old = !isSuggesting(editor) && !isInSourceView(editor) && caretInText();
  if (!old) return () => {};
  const [styleBefore, styleAfter] = ([-1, 0] as const).map((side) =>
    characterBeside(old, side) === ' '
      ? [...(old.parent as ModelElement).getChildAtOffset(old.offset + side)!.getAttributes()]
      : undefined,
  );
  return () => {
    const caret = caretInText();
    if (!caret) return;
    const [before, after] = [characterBeside(caret, -1), characterBeside(caret, 0)];
    if (!before === !after || !(before + after).trim()) return;
    const style = before ? styleBefore : styleAfter;
    if (!style) return;
    const [source, point] = [plugins.get(StoredHtml).read(), pointOf(editor, caret)!];
    const hasSpace = readingsNear(source, patches).some((reading) => {
      const place = placeOf(reading, point);
      if (place === undefined) return false;
      if (!before) return STARTS_WITH_SPACE.test(source.slice(place));
      const next = reading.places.indexOf(place) + 1;
      return reading.characters[next] === SPACE && source[reading.places[next]! - 1] === ' ';
    });
    if (!hasSpace) return;
    changeView(editor, (writer) => {
      const formatting = [...selection.getAttributes()];
      writer.insertText(' ', Object.fromEntries(style), caret);
      if (before) return;
      writer.setSelection(caret);
      // Setting the selection drops formatting that the writer has turned on for the next key.
      writer.setSelectionAttribute(formatting);
    });
  };
}
