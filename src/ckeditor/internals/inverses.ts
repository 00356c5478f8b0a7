import { MergeOperation, type ModelPosition, MoveOperation, type Operation, SplitOperation } from 'ckeditor5';

/**
 * A change to the graveyard, CKEditor's root for removed nodes: `count` nodes enter at `offset`, or leave if `count` is
 * negative.
 */
interface Shift {
  offset: number;
  count: number;
}

function shiftsOf(operation: Operation): Shift[] {
  const at = (position: ModelPosition | null, count: number) =>
    position?.root.rootName === '$graveyard' && position.path.length === 1
      ? [{ offset: position.offset, count }]
      : [];
  if (operation instanceof MergeOperation) return at(operation.graveyardPosition, 1);
  if (operation instanceof SplitOperation) return at(operation.graveyardPosition, -1);
  if (!(operation instanceof MoveOperation)) return [];
  return [
    ...at(operation.sourcePosition, -operation.howMany),
    ...at(operation.getMovedRangeStart(), operation.howMany),
  ];
}

/**
 * Returns the graveyard offset of a group of removed nodes after the shifts from index `start` on. Returns undefined if
 * one of the nodes left the graveyard, or other nodes were put between them.
 */
function follow({ offset, count }: Shift, shifts: Shift[], start: number): number | undefined {
  for (let at = start; at < shifts.length; at++) {
    const shift = shifts[at]!;
    if (shift.offset - Math.min(0, shift.count) <= offset) offset += shift.count;
    else if (shift.offset < offset + count) return undefined;
  }
  return offset;
}

/**
 * The inverses of `operations`, last first, for a document that is as they left it. Only the graveyard may differ, by
 * the `later` operations, so positions in it are corrected. Undefined if the removed nodes cannot be found there.
 */
export function inversesOf(operations: Operation[], later: Operation[]): Operation[] | undefined {
  const shifts = [...operations, ...later].flatMap(shiftsOf);
  let after = shifts.length - later.flatMap(shiftsOf).length;
  const inverses: Operation[] = [];
  for (const operation of operations.toReversed()) {
    const own = shiftsOf(operation);
    const inverse = operation.getReversed() as MoveOperation | SplitOperation | MergeOperation;
    const [shift] = own;
    if (own.length > 1) return undefined;
    if (shift) {
      const offset = shift.count > 0 ? follow(shift, shifts, after) : 0;
      if (offset === undefined) return undefined;
      const side =
        inverse instanceof MoveOperation
          ? shift.count > 0
            ? 'sourcePosition'
            : 'targetPosition'
          : 'graveyardPosition';
      const position = (inverse as unknown as Record<string, ModelPosition>)[side]!.clone();
      position.offset = offset;
      Object.assign(inverse, { [side]: position });
    }
    after -= own.length;
    shifts.push(...shiftsOf(inverse));
    inverses.push(inverse);
  }
  return inverses;
}
