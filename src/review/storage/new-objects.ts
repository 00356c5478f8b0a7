// Earlier pages ignore an image's new picture, and strip the objects that they do not know from a colleague's
// suggestion. Accepting it there would remove an equation instead of replacing it, or add a note without its mark. So
// such a suggestion has a format version that they do not read.

import type { NewBlock, NewNode } from '../../edits/changes/content.js';
import type { Edit } from '../../edits/changes/kinds.js';
import { allNodes, isNewElement } from '../../edits/changes/nodes.js';
import { isEquation } from '../../edits/document/equations.js';
import { CONTENTS } from '../../edits/document/general-html.js';
import { NOTE_LINK, asNamed, labelOfMark } from '../../edits/document/notes.js';
import { MARKDOWN_BOX } from '../../html/policy/outside-content.js';

/** The format version that introduced equations, the marks of notes, contents, clauses and an image's new picture. */
export const NEW_OBJECTS_SINCE = 5;

const IN_HTML = new RegExp(`<math[ >]|<[^<>]* (?:role="doc-noteref"|${MARKDOWN_BOX.source}=)`);

const isNewObject = (node: NewNode) =>
  isNewElement(node) &&
  ([NOTE_LINK, CONTENTS].includes(node.name) ||
    isEquation(node.name, node.attributes.kind) ||
    !!labelOfMark(asNamed(node)));

const hasNewObject = ({ html = '', shape }: NewBlock) =>
  IN_HTML.test(html) || !!shape?.attributes.htmlOlAttributes;

export function bringsNewObject(edit: Edit): boolean {
  if (edit.type === 'image') return !!edit.file;
  if (edit.type === 'insert') return edit.blocks.some(hasNewObject);
  if (edit.type === 'put') return allNodes(edit.nodes).some(isNewObject);
  return edit.type === 'graft' && allNodes([...edit.nodes, ...(edit.split?.between ?? [])]).some(isNewObject);
}
