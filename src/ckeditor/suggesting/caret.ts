import type { Model } from 'ckeditor5';
import { textElementsIn } from '../../edits/document/block-reader.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { asModel, asTree } from '../document/tree.js';
import type { ModelOriginal } from './model-original.js';

/** Typed words are made anew when they are put back, so the caret is counted from the last original one before it. */
export function markCaret(model: Model, original: ModelOriginal): () => void {
  const blocks = () => [...textElementsIn(asTree(model.document.getRoot()!), original.schema)];
  const { selection } = model.document;
  const { parent, offset } = selection.focus!;
  const places = new Map<unknown, number>(blocks().map((element: TreeElement, at) => [element, at]));
  const place = places.get(parent);
  if (place === undefined || !selection.hasOwnRange) return () => {};

  const last = original.ranges
    .flatMap((range) => range.stretches().map((stretch) => ({ range, ...stretch })))
    .findLast(
      ({ element, at }) => places.get(element)! < place || (places.get(element) === place && at < offset),
    );
  const further = place - (last ? places.get(last.element)! : 0);
  const length = last && (further ? last.length : Math.min(last.length, offset - last.at));
  const character = last?.range.slice(last.from + length! - 1, last.from + length!);
  const distance = last && !further ? offset - last.at - length! : offset;

  return () => {
    const [location, all] = [character?.locateLoosely(), blocks()];
    character?.release();
    const element = all[Math.min(all.length - 1, (location ? all.indexOf(location.element) : 0) + further)];
    if (!element || (character && !location)) return;
    const at = Math.min(element.maxOffset, distance + (further ? 0 : (location?.to ?? 0)));
    model.enqueueChange({ isUndoable: false }, (writer) => writer.setSelection(asModel(element), at));
  };
}
