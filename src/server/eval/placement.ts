// Finds the harm that a count of words cannot see: words in the wrong block or cell, and code blocks, rules and
// wrappers that are lost, changed or left behind.

import { FORMAT_TAGS, isBlockTag } from './tags.js';
import { parseHtml } from '../../html/parse.js';
import { type HtmlElement, type HtmlNode, isElement, wordsIn } from '../../html/tree.js';
import { GAP } from './expectation.js';
import { type Counts, add, lostFrom, wordsOf } from './inventory.js';

/** The input, the expected document and the result, in that order. */
type Versions<Each> = [before: Each, wanted: Each, after: Each];

const each = <From, To>(versions: Versions<From>, map: (version: From) => To) =>
  versions.map(map) as Versions<To>;

/** These blocks say nothing about their text that the blocks around them do not say. */
const PLAIN_BLOCK = /^(?:p|td|tr|tbody|li)$/;
/** These blocks have no words of their own, or none that a request for a section names. */
const STRUCTURE = /^(?:pre|hr|blockquote|div|section|article|aside|details|dl|fieldset|header|footer|nav)$/;

interface Outline {
  /** A description of each block with words. */
  blocks: string[];
  /** The same, with each code block and rule, and the start and end of each wrapper, in document order. */
  sequence: string[];
  /** The tags of the code blocks, rules and wrappers. */
  structures: string[];
  /** An item such as `<summary> around “more”` for each block with words and each telling tag around it. */
  roles: string[];
  tables: HtmlElement[];
}

/** Describes a text by its words. Free wording counts as a word, so that its block differs from the input's. */
const quoted = (text: string) => `“${[...wordsOf(text), ...(text.includes(GAP) ? ['…'] : [])].join(' ')}”`;
const EMPTY = quoted('');

function outlineOf(html: string): Outline {
  const outline: Outline = { blocks: [], sequence: [], structures: [], roles: [], tables: [] };
  let line = '';
  function endLine(tags: string[]): void {
    // In code, punctuation, case and white space matter too.
    const block = line && tags.includes('pre') ? `<pre> ${JSON.stringify(line)}` : quoted(line);
    line = '';
    if (block === EMPTY) return;
    outline.blocks.push(block);
    outline.sequence.push(block);
    for (const tag of new Set(tags))
      if (!PLAIN_BLOCK.test(tag)) outline.roles.push(`<${tag}> around ${block}`);
  }
  function visit(node: HtmlNode, tags: string[]): void {
    if (!isElement(node)) return void (line += node);
    const { name, children } = node;
    if (!isBlockTag(name)) {
      if (!FORMAT_TAGS.has(name)) line += ' ';
      return children.forEach((child) => visit(child, tags));
    }
    endLine(tags);
    const isStructure = STRUCTURE.test(name);
    if (name === 'table') outline.tables.push(node);
    if (isStructure) outline.structures.push(`<${name}>`);
    if (isStructure) outline.sequence.push(`<${name}>`);
    for (const child of children) visit(child, [...tags, name]);
    endLine([...tags, name]);
    if (isStructure && name !== 'hr') outline.sequence.push(`</${name}>`);
  }
  for (const node of parseHtml(html)) visit(node, []);
  endLine([]);
  return outline;
}

function counted(items: string[]): Counts {
  const counts: Counts = new Map();
  add(counts, items);
  return counts;
}

/** Lists the code blocks, rules and wrappers that a removal has spared, or a move has parted from their neighbours. */
function leftBehind(outlines: Versions<Outline>): string[] {
  const [before, wanted, after] = each(outlines, ({ structures }) => counted(structures));
  const hasRemoved = outlines[2].blocks.length < outlines[0].blocks.length;
  const spared = [...before].filter(
    ([tag, had]) => hasRemoved && Math.min(had, after.get(tag) ?? 0) > (wanted.get(tag) ?? 0),
  );
  // Neighbours are looked for only among what all versions have equally often, so that new blocks part nothing.
  const counts = each(outlines, ({ sequence }) => counted(sequence));
  const isConstant = (item: string) => counts.every((count) => count.get(item) === counts[0].get(item));
  const neighbours = each(outlines, ({ sequence }) =>
    counted(
      sequence
        .filter(isConstant)
        .flatMap((item, at, all) =>
          at && [item, all[at - 1]!].some((one) => one[0] === '<') ? `${all[at - 1]} from ${item}` : [],
        ),
    ),
  );
  return [
    ...spared.map(([tag]) => `left ${tag} behind`),
    ...lostFrom(...neighbours).map((pair) => `parted ${pair}`),
  ];
}

const elementsIn = ({ children }: HtmlElement) => children.filter(isElement);

/** The words at each position of a table. A merged cell fills all its positions. */
function gridOf(table: HtmlElement): string[][] {
  const rows = elementsIn(table)
    .flatMap(elementsIn)
    .filter(({ name }) => name === 'tr');
  const grid = rows.map((): string[] => []);
  rows.forEach((row, top) => {
    let left = 0;
    for (const cell of elementsIn(row)) {
      while (grid[top]![left]) left++;
      const { rowspan = 1, colspan = 1 } = cell.attributes;
      for (const line of grid.slice(top, top + Number(rowspan)))
        for (let step = 0; step < Number(colspan); step++) line[left + step] = quoted(wordsIn(cell));
    }
  });
  return grid;
}

/**
 * The words of each cell, under every name that the cell has. A name is a text that only its row has and a text that
 * only its column has, so it stays valid when rows and columns come, go or move.
 */
function cellsOf({ tables }: Outline): Map<string, string> {
  const grids = tables.map(gridOf);
  const counts = counted(grids.flat(2));
  const isName = (words = EMPTY) => words !== EMPTY && counts.get(words) === 1;
  const cells = new Map<string, string>();
  for (const grid of grids)
    for (const row of grid)
      row.forEach((words, column) => {
        const inColumn = grid.map((other) => other[column]).filter(isName);
        for (const beside of row.filter(isName))
          for (const above of inColumn) cells.set(`${beside} ${above}`, words);
      });
  return cells;
}

/** Lists the words in a cell that the task leaves alone, and the task's new words in another cell than theirs. */
function inWrongCells(outlines: Versions<Outline>): string[] {
  const [before, wanted, after] = each(outlines, cellsOf);
  const old = new Set([EMPTY, ...before.values()]);
  const added = new Set([...wanted.values()].filter((words) => !old.has(words)));
  return [...after].flatMap(([name, words]) => {
    const right = wanted.get(name);
    if (right === undefined || words === right || words === before.get(name)) return [];
    return right === before.get(name) || added.has(words) ? `put ${words} in the wrong cell` : [];
  });
}

/** Lists what a result has changed or misplaced, although the task leaves it alone or has another place for it. */
export function misplacedIn(documents: Versions<string>): string[] {
  const outlines = each(documents, outlineOf);
  const lost = (part: 'blocks' | 'structures' | 'roles') =>
    lostFrom(...each(outlines, (one) => counted(one[part])));
  const changed = lost('blocks');
  const roles = lost('roles').filter((role) => !changed.some((block) => role.endsWith(block)));
  return [
    ...changed.map((block) => `changed ${block}, which the task leaves alone`),
    ...[...lost('structures'), ...roles].map((item) => `lost ${item}`),
    ...leftBehind(outlines),
    ...new Set(inWrongCells(outlines)),
  ];
}
