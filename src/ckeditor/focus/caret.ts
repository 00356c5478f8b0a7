import type { Batch, Editor, Model, ModelPosition, Operation } from 'ckeditor5';
import { isUndoneExactly } from '../internals/exact-undo.js';
import type { DocumentOperation } from '../operations.js';

/** A letter or digit of a script that puts spaces between its words. */
const LETTER =
  /^(?![\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Thai}\p{scx=Laoo}\p{scx=Khmr}\p{scx=Mymr}])[\p{L}\p{M}\p{N}]/u;

/** Where the content that an operation changed ends, once the operation is applied. */
function endOf(operation: DocumentOperation): ModelPosition | undefined {
  if ('range' in operation) return operation.range.end;
  if ('nodes' in operation) return operation.position.getShiftedBy(operation.howMany);
  if ('splitPosition' in operation) return operation.moveTargetPosition;
  if ('graveyardPosition' in operation) return operation.targetPosition;
  if (!('sourcePosition' in operation)) return undefined;
  const { sourcePosition, howMany, type } = operation;
  return type === 'remove' ? sourcePosition : operation.getMovedRangeStart().getShiftedBy(howMany);
}

/** The end of the last place that `batch`, or else accepted suggestions, have changed since a version of the document. */
function endOfEdits({ document }: Model, version: number, batch?: Batch): ModelPosition | undefined {
  const later = (known: ModelPosition | undefined, operation: Operation) => {
    const moved = known?.getTransformedByOperation(operation);
    const counts = batch ? operation.batch === batch : !!operation.batch && isUndoneExactly(operation.batch);
    const ends = [moved, counts ? endOf(operation as DocumentOperation) : undefined];
    const [a, b] = ends.filter((end) => end?.root === document.getRoot());
    return b?.isAfter(a!) ? b : a;
  };
  const end = document.history.getOperations(version).reduce(later, undefined);
  return end?.isValid() ? end : undefined;
}

const characterAt = ({ parent, offset }: ModelPosition, step: number): string => {
  const at = offset + step;
  const node = at >= 0 && at < parent.maxOffset ? parent.getChildAtOffset(at) : null;
  return node?.is('$text') ? node.data[at - node.startOffset!]! : '';
};

/** An edit keeps the letters that the old and the new word share, so it may end in the middle of a word. */
function endOfWord(position: ModelPosition): ModelPosition {
  let length = 0;
  if (LETTER.test(characterAt(position, -1))) while (LETTER.test(characterAt(position, length))) length++;
  return position.getShiftedBy(length);
}

/** Puts the caret at a position, or in the nearest text before it. Typing would replace a selected table or image. */
export function putCaretAt({ model }: Editor, position: ModelPosition): void {
  const isInText = (at: ModelPosition) => model.schema.checkChild(at, '$text');
  const nearest = (direction: 'backward' | 'forward') =>
    position.getLastMatchingPosition(({ previousPosition }) => !isInText(previousPosition), { direction });
  const caret = [nearest('backward'), nearest('forward')].find(isInText);
  if (caret) model.change((writer) => writer.setSelection(caret));
}

/**
 * Call this before suggestions are accepted, and the function that it returns afterwards. That function puts the caret
 * after the last change, or at `atLeast` if that is further on. With a `batch`, it goes right after the changes of that.
 */
export function caretAfterEdits(editor: Editor, batch?: Batch): (atLeast?: ModelPosition) => void {
  const { version } = editor.model.document;
  return (atLeast) => {
    if (editor.state !== 'ready') return;
    const end = endOfEdits(editor.model, version, batch);
    const caret = end && !atLeast?.isAfter(end) ? (batch ? end : endOfWord(end)) : atLeast;
    if (caret) putCaretAt(editor, caret);
  };
}
