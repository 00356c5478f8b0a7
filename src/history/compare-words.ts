// Marks the words that differ between two versions of a run, with `<del>` and `<ins>` in the newer version's DOM.

import { commonItems, gapsAround } from '../edits/diff/matching.js';
import type { Atom, Run } from './block-tree.js';

const keysOf = (atoms: Atom[]) => atoms.map(({ key }) => key);
const textOf = (atoms: Atom[]) => atoms.map(({ text, node }) => text || node.nodeName).join('');
const linkOf = ([first]: Atom[]) => first?.node.parentElement!.closest('a')?.getAttribute('href');

function rangeOver(atoms: Atom[]): Range {
  const [first, last] = [atoms[0]!, atoms.at(-1)!];
  const range = first.node.ownerDocument!.createRange();
  if (first.text) range.setStart(first.node, first.from);
  else range.setStartBefore(first.node);
  if (last.text) range.setEnd(last.node, last.to);
  else range.setEndAfter(last.node);
  return range;
}

/** Groups consecutive atoms that belong to the same DOM node. */
function byNode(atoms: Atom[]): Atom[][] {
  const groups: Atom[][] = [];
  for (const atom of atoms) {
    if (groups.at(-1)?.[0]!.node === atom.node) groups.at(-1)!.push(atom);
    else groups.push([atom]);
  }
  return groups;
}

/** A `<del>` with a copy of some atoms, inside the inline tags that they had within `block`. */
export function deletionOf(atoms: Atom[], block: Element): Element {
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

/**
 * Wraps atoms in `<ins>`, and returns the first such element. It works from the end, because wrapping splits a text
 * node and would make the offsets of later atoms wrong.
 */
export function markInserted(atoms: Atom[]): Element | undefined {
  let mark: Element | undefined;
  for (const group of byNode(atoms).reverse())
    rangeOver(group).surroundContents((mark = group[0]!.node.ownerDocument!.createElement('ins')));
  return mark;
}

/**
 * Inserts a deletion before a node, and outside any inline tag that starts there, since that tag belongs to the new
 * words.
 */
function putBefore(node: Node, deletion: Element, block: Element): void {
  const startsParent = ({ parentNode, previousSibling }: Node) =>
    parentNode !== block && !previousSibling?.textContent && !(previousSibling instanceof Element);
  while (startsParent(node)) node = node.parentNode!;
  (node as ChildNode).before(deletion);
}

/** Marks in `next` the words that it adds to `old`, and inserts the words that it drops. */
export function compareWords(old: Run, next: Run): void {
  const matches = commonItems(keysOf(old.atoms), keysOf(next.atoms));
  // A lone space between two changes does not count as unchanged, or a rewritten phrase would be shown word by word.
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
    const [removed, added] = [
      old.atoms.slice(gap.oldFrom, gap.oldTo),
      next.atoms.slice(gap.newFrom, gap.newTo),
    ];
    const [oldLink, newLink] = [linkOf(removed), linkOf(added)];
    const mark = markInserted(added);
    if (!removed.length) continue;
    const deletion = deletionOf(removed, old.parent);
    // Where only a link's address has changed, the two marks would look the same, so each states its address.
    if (oldLink && newLink && oldLink !== newLink && textOf(removed) === textOf(added)) {
      deletion.setAttribute('data-href', oldLink);
      mark!.setAttribute('data-href', newLink);
    }
    const previous = next.atoms[gap.newFrom - 1];
    if (mark ?? !previous) putBefore(mark ?? next.atoms[0]!.node, deletion, next.parent);
    else {
      const range = rangeOver([previous]);
      range.collapse(false);
      range.insertNode(deletion);
    }
  }
}
