// Takes out of a change what Markdown cannot hold, so that no suggestion shows what accepting it would not save.

import type { Change } from '../../edits/changes/change.js';
import type { NewNode } from '../../edits/changes/content.js';
import type { Edit } from '../../edits/changes/kinds.js';
import type { Run } from '../../edits/document/block.js';
import { type Attributes, attributesOf, styleOf } from '../../edits/document/style.js';
import type { TreeElement } from '../../edits/document/tree.js';

/** The model's attributes for formatting that Markdown lacks. Replies and Word files can bring no others. */
const LACKING =
  /^(?:underline|su(?:b|per)script|font\w+|html(?:Mark|Span|U)|alignment|blockIndent|direction)$/;

const held = (attributes: Attributes, isInCell = false) =>
  Object.entries(attributes).filter(([name]) => !LACKING.test(name) || (isInCell && name === 'alignment'));

const reducedRun = <Given extends Run>(run: Given): Given => ({
  ...run,
  style: styleOf(held(attributesOf(run.style))),
});

const reducedNodes = (nodes: NewNode[], isInCell = false): NewNode[] =>
  nodes.map((node) => {
    if ('same' in node) return node;
    if ('text' in node) return reducedRun(node);
    const attributes = Object.fromEntries(held(node.attributes, isInCell));
    return { ...node, attributes, children: reducedNodes(node.children, node.name === 'tableCell') };
  });

function reducedEdit(edit: Edit, isInCell: boolean): Edit | undefined {
  if (edit.type === 'splice') return { ...edit, runs: edit.runs.map(reducedRun) };
  if (edit.type === 'graft' || edit.type === 'put') return { ...edit, nodes: reducedNodes(edit.nodes) };
  if (edit.type !== 'format' && edit.type !== 'set') return edit;
  const given = edit.type === 'format' ? edit.attributes : edit.form.attributes;
  const attributes = Object.fromEntries(held(given, isInCell));
  const isEmptied = !Object.keys(attributes).length && Object.keys(given).length > 0;
  if (edit.type === 'format') return isEmptied ? undefined : { ...edit, attributes };
  return isEmptied && !edit.form.name && !edit.form.item
    ? undefined
    : { ...edit, form: { ...edit.form, attributes } };
}

/** Returns `undefined` if nothing is left of the change. `elements` are the blocks that its spans refer to. */
export function reducedChange(change: Change, elements: TreeElement[]): Change | undefined {
  const isInCell = ({ span }: Edit) => elements[change.spans[span]!.block]?.parent?.name === 'tableCell';
  const edits = change.edits.flatMap((edit) => reducedEdit(edit, isInCell(edit)) ?? []);
  return edits.length || !change.edits.length ? { ...change, edits } : undefined;
}
