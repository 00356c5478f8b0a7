import { oneOf } from '../../protocol/checks.js';
import { isBlank, readable, textOf } from '../document/block.js';
import { type Point, pointBeside } from '../document/tree.js';
import { elementAtAddress, isAddress } from './address.js';
import type { Address, NewNode } from './content.js';
import { drawnPoint } from './insertion-point.js';
import { type Drawing, type Kind, type Site, ghostAt, highlightOver } from './kind.js';
import { addressesIn, allNodes, areNodes, isNewElement, placing, sourcesIn, textsOf } from './nodes.js';
import { type Summary, say } from './summary.js';

/** Adds any elements, exactly as they are given. */
export interface Put extends Address {
  type: 'put';
  /** `start` is that of the addressed element's parent, and `inside` is its own. */
  side: 'before' | 'after' | 'start' | 'inside';
  nodes: NewNode[];
}

const wordsIn = (nodes: NewNode[]) => textsOf(nodes).map((runs) => readable(textOf(runs)));

function summaryOfNode(node: NewNode): Summary | undefined {
  if ('text' in node) return undefined;
  if ('same' in node) return say('rearrange', 'Rearrange the blocks');
  const named: Record<string, Summary> = {
    table: say('addTable', 'Add a table'),
    tableRow: say('addRow', 'Add a row'),
    tableCell: say('addCells', 'Add cells'),
    imageBlock: say('addImage', 'Add an image'),
    imageInline: say('addImage', 'Add an image'),
    blockQuote: say('quote', 'Make a quote'),
    codeBlock: say('code', 'Make a code block'),
  };
  if (Object.hasOwn(named, node.name)) return named[node.name];
  return node.isText ? summariesOfNodes(node.children)[0] : say('addElement', 'Add an element');
}

export const summariesOfNodes = (nodes: NewNode[]): Summary[] =>
  nodes.flatMap((node) => summaryOfNode(node) ?? []);

function pointOf(edit: Put, site: Site): (() => Point) | undefined {
  const [element, { side }] = [elementAtAddress(edit, site), edit];
  if (!element) return undefined;
  const parent = side === 'inside' ? element : element.parent!;
  return () => (side === 'before' || side === 'after' ? pointBeside(element, side) : { parent, offset: 0 });
}

function summariesOf({ nodes }: Put): Summary[] {
  const summaries = summariesOfNodes(nodes);
  return summaries.length || !wordsIn(nodes).every(isBlank)
    ? summaries
    : [say('addLine', 'Add an empty line')];
}

function ghostsOf(edit: Put, point: Point, { schema }: Site): Drawing[] {
  const { nodes, side } = edit;
  const [first] = nodes.filter(isNewElement);
  const cellText = (cell: NewNode) => wordsIn([cell]).join(' ');
  const elements = nodes.filter(isNewElement);
  if (first?.name === 'tableRow')
    return elements.map((row) => ghostAt(point, 'row', row.children.map(cellText)));
  if (first?.name === 'tableCell') return elements.map((cell) => ghostAt(point, 'cell', [cellText(cell)]));
  if (!schema.allowsChild(point.parent, 'paragraph')) return [];
  const words = wordsIn(nodes).filter((line) => !isBlank(line));
  const lines = [...new Map(summariesOf(edit).map((summary) => [summary.key, summary])).values(), ...words];
  const look = words.length === lines.length ? 'blocks' : 'arriving';
  return [ghostAt(drawnPoint(point, side === 'after' ? 'after' : 'before', schema), look, lines)];
}

export const put: Kind<Put> = {
  since: 3,
  fields: { side: oneOf('before', 'after', 'start', 'inside'), nodes: (value) => areNodes(value) },
  isWithin: (edit) => isAddress(edit),
  disarm: (edit, guard) => ({ ...edit, nodes: guard.nodes(edit.nodes) }),
  fits(edit, site) {
    const parent = pointOf(edit, site)?.().parent;
    const isAllowed = (node: NewNode) =>
      'same' in node || (isNewElement(node) && site.schema.allowsChild(parent!, node.name));
    return (
      !!parent &&
      edit.nodes.every(isAllowed) &&
      addressesIn(edit.nodes).every((address) => elementAtAddress(address, site))
    );
  },
  stage: () => 'move',
  apply(edit, site, writer) {
    const [point, fill] = [pointOf(edit, site)!, placing(edit.nodes, site, writer)];
    return () => fill(point());
  },
  describe: (edit) => ({
    adds: {
      side: edit.side === 'after' ? 'after' : 'before',
      blocks: textsOf(edit.nodes).flatMap((runs) => (runs.length ? { runs } : [])),
    },
    about: allNodes(edit.nodes).flatMap((node) => ('same' in node && !node.same.name ? node.same.span : [])),
    summaries: summariesOf(edit),
    sources: sourcesIn(allNodes(edit.nodes).filter(isNewElement)),
  }),
  draw(edit, site) {
    const point = pointOf(edit, site)?.();
    const moved = allNodes(edit.nodes).flatMap(
      (node) => ('same' in node && elementAtAddress(node.same, site)) || [],
    );
    return [
      ...(point ? ghostsOf(edit, point, site) : []),
      ...moved.map((element) => highlightOver(element, 'moved')),
    ];
  },
};
