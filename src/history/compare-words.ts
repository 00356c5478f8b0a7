// Marks the words that differ between two versions of some runs, with `<del>` and `<ins>` in the newer version's DOM.

import type { Token } from '../edits/diff/tokens.js';
import { changedGaps, keptTokens } from '../edits/diff/word-diff.js';
import type { Atom, Run } from './block-tree.js';

/** An atom of a run, or the break after that run, as a token of the word diff. */
type Unit = Token & { run: Run; atom?: Atom };

const unitsOf = (runs: Run[]): Unit[] =>
  runs.flatMap((run, at): Unit[] => [
    ...run.atoms.map((atom) => ({ ...atom, text: atom.key, run, atom })),
    ...(at < runs.length - 1 ? [{ text: '', kind: 'mark' as const, from: 0, to: 0, run }] : []),
  ]);
const atomsOf = (units: Unit[]) => units.flatMap(({ atom }) => atom ?? []);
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
 * Inserts deletions before a node, and outside any inline tag that starts there, since that tag belongs to the new
 * words.
 */
function putBefore(node: Node, deletions: Element[], block: Element): void {
  const startsParent = ({ parentNode, previousSibling }: Node) =>
    parentNode !== block && !previousSibling?.textContent && !(previousSibling instanceof Element);
  while (startsParent(node)) node = node.parentNode!;
  (node as ChildNode).before(...deletions);
}

/** An empty mark that stands for the break between two blocks. */
function breakMark(name: 'ins' | 'del', { parent }: Run): Element {
  const mark = parent.ownerDocument.createElement(name);
  mark.setAttribute('data-break', '');
  return mark;
}

/** The `<del>` elements for some units: one for the atoms of each run, and one for each break. */
const deletionsOf = (units: Unit[]): Element[] =>
  [...new Set(units.map(({ run }) => run))].flatMap((run) => {
    const own = units.filter((unit) => unit.run === run);
    return [
      ...(own[0]!.atom ? [deletionOf(atomsOf(own), run.parent)] : []),
      ...(own.at(-1)!.atom ? [] : [breakMark('del', run)]),
    ];
  });

/** Inserts nodes directly after an atom. */
function putAfter(atom: Atom, nodes: Node[]): void {
  const range = rangeOver([atom]);
  range.collapse(false);
  for (const node of nodes.toReversed()) range.insertNode(node);
}

/**
 * Marks in `next` the words that it adds to `old`, and inserts the words that it drops. A side has several runs where a
 * block was split or joined.
 */
export function compareWords(old: Run[], next: Run[]): void {
  const [before, after] = [unitsOf(old), unitsOf(next)];
  for (const gap of changedGaps(keptTokens(before, after), before, after).reverse()) {
    let [removed, added] = [before.slice(gap.oldFrom, gap.oldTo), after.slice(gap.newFrom, gap.newTo)];
    // A split or a join between two words also drops or adds the space there, which is no change of its own.
    const isSpace = ([only, more]: Unit[]) => only?.kind === 'space' && !more;
    const isBreak = ([only, more]: Unit[]) => !!only && !only.atom && !more;
    if (isSpace(removed) && isBreak(added)) removed = [];
    if (isSpace(added) && isBreak(removed)) added = [];

    const [gone, fresh] = [atomsOf(removed), atomsOf(added)];
    const [oldLink, newLink] = [linkOf(gone), linkOf(fresh)];
    const mark = markInserted(fresh);
    for (const { run, atom } of added) if (!atom) run.parent.append(breakMark('ins', run));
    const deletions = deletionsOf(removed);
    // Where only a link's address has changed, the two marks would look the same, so each states its address.
    if (oldLink && newLink && oldLink !== newLink && textOf(gone) === textOf(fresh)) {
      deletions[0]!.setAttribute('data-href', oldLink);
      mark!.setAttribute('data-href', newLink);
    }
    const [previous, first] = [after[gap.newFrom - 1]?.atom, after[gap.newFrom]!];
    if (previous && !added[0]?.atom) putAfter(previous, deletions);
    else putBefore(mark ?? first.atom!.node, deletions, first.run.parent);
  }
}
