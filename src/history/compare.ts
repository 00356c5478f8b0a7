import { pairBlocks } from '../edits/diff/block-pairing.js';
import { type Match, commonItems, gapsAround, matchBetween } from '../edits/diff/matching.js';
import { inertHtml } from '../html/purify.js';
import { type Atom, type Unit, unitsOf } from './units.js';

/** Blocks that share less of their words are shown as one removed and one added. */
const ALIKE = 0.35;
/** How many blocks ahead a counterpart is looked for. */
const REACH = 20;

const keysOf = (items: { key: string }[]) => items.map(({ key }) => key);
const isCell = ({ block }: Unit) => /^t[dh]$/.test(block.localName);

function areAlike(a: Unit, b: Unit): boolean {
  const [old, next] = [a, b].map(
    ({ atoms }) => new Set(atoms.map(({ text, key }) => text || key).filter((word) => word.trim())),
  );
  const shared = [...old!].filter((word) => next!.has(word)).length;
  return a.block.localName === b.block.localName && 2 * shared >= ALIKE * (old!.size + next!.size);
}

/** Pairs the blocks that were reworded. */
function pairUp(old: Unit[], next: Unit[]): Match[] {
  if (old.length === next.length && old.every((unit, at) => isCell(unit) && isCell(next[at]!)))
    return old.map((_, at) => [at, at]);
  return pairBlocks(old, next, { likeness: (a, b) => Number(areAlike(a, b)), reach: REACH });
}

function rangeOver(atoms: Atom[]): Range {
  const [first, last] = [atoms[0]!, atoms.at(-1)!];
  const range = first.node.ownerDocument!.createRange();
  if (first.text) range.setStart(first.node, first.from);
  else range.setStartBefore(first.node);
  if (last.text) range.setEnd(last.node, last.to);
  else range.setEndAfter(last.node);
  return range;
}

/** Neighbouring atoms of one node. */
function byNode(atoms: Atom[]): Atom[][] {
  const groups: Atom[][] = [];
  for (const atom of atoms) {
    if (groups.at(-1)?.[0]!.node === atom.node) groups.at(-1)!.push(atom);
    else groups.push([atom]);
  }
  return groups;
}

/** A copy of old words, inside the formatting that they had. */
function deletionOf(atoms: Atom[], block: Element): Element {
  const deletion = block.ownerDocument.createElement('del');
  for (const group of byNode(atoms)) {
    let copy: Node = rangeOver(group).cloneContents();
    for (let parent = group[0]!.node.parentElement!; parent !== block; parent = parent.parentElement!) {
      const wrapper = parent.cloneNode();
      wrapper.appendChild(copy);
      copy = wrapper;
    }
    deletion.append(copy);
  }
  return deletion;
}

/** Returns the first of the marks. It works from the end, so that the offsets still to be used stay true. */
function markInserted(atoms: Atom[]): Element | undefined {
  let mark: Element | undefined;
  for (const group of byNode(atoms).reverse())
    rangeOver(group).surroundContents((mark = group[0]!.node.ownerDocument!.createElement('ins')));
  return mark;
}

/** Puts a deletion before a node, outside the formatting that starts there: that belongs to the new words. */
function putBefore(node: Node, deletion: Element, block: Element): void {
  const startsParent = ({ parentNode, previousSibling }: Node) =>
    parentNode !== block && !previousSibling?.textContent && !(previousSibling instanceof Element);
  while (startsParent(node)) node = node.parentNode!;
  (node as ChildNode).before(deletion);
}

function compareWords(old: Unit, next: Unit): void {
  const matches = commonItems(keysOf(old.atoms), keysOf(next.atoms));
  // A lone space between two changes would chop both versions into single words.
  const kept = matches.filter(([inOld, inNew], at) => {
    const [before, after] = [
      matches[at - 1] ?? [-1, -1],
      matches[at + 1] ?? [old.atoms.length, next.atoms.length],
    ];
    const touches =
      (before[0] === inOld - 1 && before[1] === inNew - 1) ||
      (after[0] === inOld + 1 && after[1] === inNew + 1);
    return touches || old.atoms[inOld]!.text !== ' ';
  });
  for (const gap of gapsAround(kept, old.atoms.length, next.atoms.length).reverse()) {
    const mark = markInserted(next.atoms.slice(gap.newFrom, gap.newTo));
    if (gap.oldFrom === gap.oldTo) continue;
    const deletion = deletionOf(old.atoms.slice(gap.oldFrom, gap.oldTo), old.block);
    const previous = next.atoms[gap.newFrom - 1];
    if (mark) putBefore(mark, deletion, next.block);
    else if (!previous) next.block.prepend(deletion);
    else {
      const range = rangeOver([previous]);
      range.collapse(false);
      range.insertNode(deletion);
    }
  }
}

/** Shows a block that is gone before the one that now follows its place, in a form that may stand there. */
function showRemoved(unit: Unit, following: Unit | undefined, body: HTMLElement): void {
  const name = unit.block.localName;
  const isSibling = following?.block.localName === name && following.block !== body && !isCell(unit);
  const copy = body.ownerDocument.createElement(isSibling || /^(?:h\d|pre)$/.test(name) ? name : 'p');
  copy.append(deletionOf(unit.atoms, unit.block));
  let place: Node | undefined =
    following && (following.block === body ? following.atoms[0]!.node : following.block);
  while (place && !isSibling && place.parentNode !== body) place = place.parentNode!;
  if (place) (place as ChildNode).before(copy);
  else body.append(copy);
}

/** The new content, with `<ins>` around what it adds and `<del>` for what it drops. Changed formatting counts as both. */
export function compareHtml(oldHtml: string, newHtml: string): HTMLElement {
  const body = inertHtml(newHtml);
  const [old, next] = [unitsOf(inertHtml(oldHtml)), unitsOf(body)];
  const pairs = matchBetween(commonItems(keysOf(old), keysOf(next)), old, next, pairUp);
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(pairs, old.length, next.length)) {
    for (const unit of old.slice(oldFrom, oldTo)) showRemoved(unit, next[newFrom], body);
    for (const unit of next.slice(newFrom, newTo)) markInserted(unit.atoms);
  }
  for (const [inOld, inNew] of pairs)
    if (old[inOld]!.key !== next[inNew]!.key) compareWords(old[inOld]!, next[inNew]!);
  body.normalize();
  return body;
}
