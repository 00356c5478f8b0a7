import type { Change } from '../changes/change.js';
import { isNewElement } from '../changes/nodes.js';
import { noteLinkOf } from '../../html/note-links.js';
import { NOTE_LINK, asNamed, markupOf } from '../document/notes.js';
import { type TreeElement, isElement } from '../document/tree.js';

/** Whether a change only replaces marks or backlinks by others that lead to the same places. */
function onlyRenumbers({ edits, spans }: Change, elements: (TreeElement | undefined)[]): boolean {
  return edits.every((edit) => {
    if (edit.type !== 'graft' || edit.split || edit.nodes.length !== edit.to - edit.from) return false;
    const { block, from } = spans[edit.span]!;
    return edit.nodes.every((node, at) => {
      const old = elements[block]?.getChildAtOffset(from + edit.from + at);
      if (!isNewElement(node) || node.name !== NOTE_LINK || !isElement(old) || old.name !== NOTE_LINK)
        return false;
      return noteLinkOf(markupOf(old))?.target === noteLinkOf(markupOf(asNamed(node)))?.target;
    });
  });
}

/** Leaves out of a proposal the new numbers of marks, which follow by themselves once its notes are accepted. */
export function withoutRenumbering(changes: Change[], elements: (TreeElement | undefined)[]): Change[] {
  const others = changes.filter((change) => !onlyRenumbers(change, elements));
  const touchesNotes = others.some(
    ({ spans, edits }) =>
      spans.some(({ noteLinks, loose }) => noteLinks && !loose) || JSON.stringify(edits).includes(NOTE_LINK),
  );
  return touchesNotes ? others : changes;
}
