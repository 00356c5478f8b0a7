import type { Editor, ModelElement, ModelNode } from 'ckeditor5';
import { onOperation, touchedBy } from '../operations.js';
import { copyOf } from './model.js';

const OPTIONS = { skipListItemIds: true };

/** Top-level blocks convert independently, except that the items of a list share their `<ul>`. */
function groupsOf(root: ModelElement): ModelElement[][] {
  const groups: ModelElement[][] = [];
  const isListed = (node?: ModelNode) => node?.hasAttribute('listItemId');
  for (const child of root.getChildren() as Iterable<ModelElement>) {
    if (isListed(child) && isListed(groups.at(-1)?.[0])) groups.at(-1)!.push(child);
    else groups.push([child]);
  }
  return groups;
}

/**
 * Returns a function that reads the editor's HTML. Forms and frameworks read it after every keystroke, so only the
 * blocks that changed are converted again. It goes through `getData()`, so plugins that listen there still work,
 * and for that it replaces `data.stringify`, which has no event.
 */
export function valueReader(editor: Editor): () => string {
  const { data, model } = editor;
  /** For each unchanged block, the group that it was last converted in. */
  const converted = new WeakMap<object, { members: ModelElement[]; html: string }>();
  let whole: string | undefined;
  onOperation(model, (operation) => {
    whole = undefined;
    for (const element of touchedBy(operation)) {
      for (const ancestor of element.getAncestors({ includeSelf: true })) converted.delete(ancestor);
    }
  });

  const stringify = data.stringify.bind(data);
  const htmlOf = (members: ModelElement[]) => {
    const known = converted.get(members[0]!);
    const isCurrent =
      known?.members.length === members.length &&
      members.every((member, at) => member === known.members[at] && converted.get(member) === known);
    if (isCurrent) return known.html;
    const html = stringify(copyOf(members), OPTIONS);
    const group = { members, html };
    for (const member of members) converted.set(member, group);
    return html;
  };

  let isReading = false;
  data.stringify = (node, options) => {
    // Markers that are part of the data, such as HTML comments, do not belong to any one block.
    const byBlock =
      isReading &&
      node.is('rootElement') &&
      data.processor === data.htmlProcessor &&
      ![...model.markers].some((marker) => marker.affectsData);
    // Appending leaves the pieces where they are, until something needs the characters.
    return byBlock
      ? (whole ??= groupsOf(node).reduce((html, group) => html + htmlOf(group), ''))
      : stringify(node, options);
  };
  return () => {
    isReading = true;
    try {
      return editor.getData(OPTIONS);
    } finally {
      isReading = false;
    }
  };
}
