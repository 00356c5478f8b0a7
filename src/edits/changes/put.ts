import { oneOf } from '../../protocol/checks.js';
import { isBlank, readable, textOf } from '../document/block.js';
import { isInlineEquation } from '../document/equations.js';
import { CONTENTS } from '../document/general-html.js';
import { LIST_SEPARATOR } from '../document/list-separator.js';
import { isTermOrDefinition } from '../document/nameable.js';
import { NOTE_LINK, asNamed, isSection, labelOfNote, targetOfMark } from '../document/notes.js';
import { type Point, holdsText, pointBeside } from '../document/tree.js';
import { elementAtAddress, isAddress } from './address.js';
import type { Address, NewNode } from './content.js';
import { drawnPoint } from './insertion-point.js';
import { type Drawing, type Kind, type Site, ghostAt, highlightOver } from './kind.js';
import { isMarkdownBox, summariesOfSource } from './markdown-summary.js';
import {
  addressesIn,
  allNodes,
  areNodes,
  isNewElement,
  prepareInsertion,
  renumberedNodes,
  sourcesIn,
  textsOf,
} from './nodes.js';
import { type Summary, say } from './summary.js';
import { BOXES } from './take.js';

/**
 * An edit that inserts arbitrary elements at the addressed element, exactly as they are given.
 */
export interface Put extends Address {
  type: 'put';
  /**
   * `start` means at the start of the addressed element's parent, and `inside` means at the start of the
   * element itself.
   */
  side: 'before' | 'after' | 'start' | 'inside';
  nodes: NewNode[];
}

const wordsIn = (nodes: NewNode[]) => textsOf(nodes).map((runs) => readable(textOf(runs)));

const isSeparator = (node: NewNode) => 'name' in node && node.name === LIST_SEPARATOR;

const isCaption = (node: NewNode) => 'name' in node && node.name === 'caption';

function summaryOfNode(node: NewNode): Summary | undefined {
  if ('text' in node) return undefined;
  if ('same' in node) return say('rearrange', 'Rearrange the blocks');
  if (isSeparator(node)) return undefined;
  if (targetOfMark(asNamed(node))) return say('addNote', 'Add a footnote');
  // The sentence for a note's mark says all that there is to say.
  if (node.name === NOTE_LINK || isSection(asNamed(node)) || labelOfNote(asNamed(node))) return undefined;
  // An inline equation is shown among the words.
  if (isInlineEquation(node.name, node.attributes.kind)) return undefined;
  if (isMarkdownBox(node.name)) return summariesOfSource(node.attributes)[0];
  const caption = isCaption(node) ? wordsIn([node]).join(' ') : '';
  if (!isBlank(caption)) return say('caption', 'Add the caption ‘{text}’', { text: caption });
  // The words of a new term or definition are all that there is to see of it.
  if (isTermOrDefinition(node)) return summariesOfNodes(node.children)[0];
  const named: Record<string, Summary> = {
    table: say('addTable', 'Add a table'),
    tableRow: say('addRow', 'Add a row'),
    tableCell: say('addCells', 'Add cells'),
    imageBlock: say('addImage', 'Add an image'),
    imageInline: say('addImage', 'Add an image'),
    blockQuote: say('quote', 'Make a quote'),
    codeBlock: say('code', 'Make a code block'),
    [CONTENTS]: say('addContents', 'Add a table of contents'),
    horizontalLine: say('addRule', 'Add a rule'),
    ...Object.fromEntries(BOXES.map((box) => [box, say('addBox', 'Add a box')])),
  };
  if (Object.hasOwn(named, node.name)) return named[node.name];
  return node.isText ? summariesOfNodes(node.children)[0] : say('addElement', 'Add an element');
}

export const summariesOfNodes = (nodes: NewNode[]): Summary[] =>
  nodes.flatMap((node) => summaryOfNode(node) ?? []);

/**
 * Returns a function that gives the insertion point. It is evaluated late, because other edits may move the
 * addressed element first.
 */
function pointOf(edit: Put, site: Site): (() => Point) | undefined {
  const [element, { side }] = [elementAtAddress(edit, site), edit];
  if (!element) return undefined;
  const parent = side === 'inside' ? element : element.parent!;
  return () => (side === 'before' || side === 'after' ? pointBeside(element, side) : { parent, offset: 0 });
}

function summariesOf({ nodes }: Put): Summary[] {
  const summaries = summariesOfNodes(nodes);
  return summaries.length || !wordsIn(nodes).every(isBlank) || nodes.every(isSeparator)
    ? summaries
    : [say('addLine', 'Add an empty line')];
}

const movedIn = (node: NewNode) => allNodes([node]).flatMap((each) => ('same' in each ? each.same : []));

function ghostsOf({ nodes, side }: Put, point: Point, { schema }: Site): Drawing[] {
  const elements = nodes.filter(isNewElement).filter((element) => !isCaption(element));
  // A non-breaking space gives an empty ghost cell the height of one line.
  const cellText = (cell: NewNode) => wordsIn([cell]).join(' ') || '\u00a0';
  if (elements[0]?.name === 'tableRow')
    return elements.map((row) => ghostAt(point, 'row', row.children.map(cellText)));
  if (elements[0]?.name === 'tableCell')
    return elements.map((cell) => ghostAt(point, 'cell', [cellText(cell)]));
  const lines = elements.flatMap((element) => {
    const words = wordsIn([element]).filter((line) => !isBlank(line));
    const said = movedIn(element).length ? [] : summariesOfNodes([element]);
    return element.isText && !words.length && !said.length ? ['¶'] : [...said, ...words];
  });
  if (!lines.length || /^table(?:Row)?$/.test(point.parent.name)) return [];
  return [ghostAt(drawnPoint(point, side === 'after' ? 'after' : 'before', schema), 'blocks', lines)];
}

/** Previews a new caption by a frame around its table or image, and a label on the side where it will be. */
function captionsOf({ nodes }: Put, { parent }: Point): Drawing[] {
  const labels = summariesOfNodes(nodes.filter(isCaption));
  if (!labels.length) return [];
  const beside = pointBeside(parent, parent.name === 'table' ? 'before' : 'after');
  return [highlightOver(parent, 'changed'), ghostAt(beside, 'label', labels)];
}

/**
 * Previews the existing elements that move into a new node: they are highlighted where they are, with a label
 * that says what happens.
 */
function movesOf(node: NewNode, site: Site): Drawing[] {
  const moved = movedIn(node).flatMap((address) => elementAtAddress(address, site) ?? []);
  const last = moved.findLast((element) => holdsText(element, site.schema));
  const label = last && ghostAt({ parent: last, offset: last.maxOffset }, 'label', summariesOfNodes([node]));
  return [...moved.map((element) => highlightOver(element, 'changed')), ...(label ? [label] : [])];
}

export const put: Kind<Put> = {
  since: 3,
  fields: { side: oneOf('before', 'after', 'start', 'inside'), nodes: (value) => areNodes(value) },
  isWithin: (edit, lengths) =>
    isAddress(edit) && addressesIn(edit.nodes).every(({ span }) => span < lengths.length),
  renumber: (edit, indexOf) => ({ ...edit, nodes: renumberedNodes(edit.nodes, indexOf) }),
  sanitise: (edit, sanitiser) => ({ ...edit, nodes: sanitiser.nodes(edit.nodes) }),
  fits(edit, site) {
    const parent = pointOf(edit, site)?.().parent;
    const isAllowed = (node: NewNode) =>
      'same' in node || (isNewElement(node) && site.schema.allowsChild(parent!, node.name));
    return (
      !!parent &&
      edit.nodes.every(isAllowed) &&
      addressesIn(edit.nodes).every((address) => elementAtAddress(address, site)) &&
      edit.nodes
        .flatMap(movedIn)
        .every(
          (address, at, all) =>
            !address.adjoins ||
            !at ||
            elementAtAddress(all[at - 1]!, site)!.nextSibling === elementAtAddress(address, site),
        )
    );
  },
  stage: () => 'move',
  apply(edit, site, writer) {
    const [point, fill] = [pointOf(edit, site)!, prepareInsertion(edit.nodes, site, writer)];
    return () => fill(point());
  },
  describe(edit) {
    const blocks = textsOf(edit.nodes).flatMap((runs) => (runs.length ? { runs } : []));
    return {
      ...(blocks.length > 0 && { adds: { side: edit.side === 'after' ? 'after' : 'before', blocks } }),
      about: edit.nodes.flatMap(movedIn).flatMap(({ name, span }) => (name ? [] : span)),
      summaries: summariesOf(edit),
      sources: sourcesIn(allNodes(edit.nodes).filter(isNewElement)),
    };
  },
  draw(edit, site) {
    const point = pointOf(edit, site)?.();
    return [
      ...(point ? [...ghostsOf(edit, point, site), ...captionsOf(edit, point)] : []),
      ...edit.nodes.flatMap((node) => movesOf(node, site)),
    ];
  },
};
