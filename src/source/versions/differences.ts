// Compares the open document with another version of its HTML, at a cost that follows what differs.

import type { Change } from '../../edits/changes/change.js';
import { compareTrees } from '../../edits/compare/by-content.js';
import { fingerprintOf } from '../../edits/compare/content.js';
import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import { textOf } from '../../edits/document/block.js';
import {
  type Schema,
  type TreeElement,
  type TreeNode,
  ancestryOf,
  childElements,
  isElement,
  pointBeside,
} from '../../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../../edits/document/tree-writer.js';
import { newId } from '../../protocol/ids.js';
import { excerptsOf } from './excerpts.js';
import { Excerpts } from './locate.js';

/** What the comparison needs of the program that holds the document. */
export interface VersionHost {
  root: TreeElement;
  schema: Schema;
  /** Whether the changes are to be suggested, and not made at once. */
  isProposal: boolean;
  /** A writer for trees outside the document. */
  writer: TreeWriter;
  /** Loads all or part of one version as a document is loaded, into a root of its own that has at least one block. */
  load(html: string, version: 'old' | 'next'): TreeElement;
}

export interface Differences {
  /** The `block` of a span is an index into `elements`. */
  changes: Change[];
  /** The text blocks of the open document. Those that no change refers to may be missing. */
  elements: (TreeElement | undefined)[];
  /** Whether the open document shows the other version, for checking after the changes were applied. */
  isReached(): boolean;
}

/** How many shared parts each attempt keeps around a difference. More are needed where blocks repeat or lack text. */
const CONTEXTS = [1, 8];

/** A fingerprint that ignores spaces at the end of a block. A writer types them, but they may not load from HTML. */
const looseKeyOf = (element: TreeElement) => fingerprintOf(element, true);

/** A fingerprint that ignores the attributes of elements. */
const outlineOf = (node: TreeNode): string =>
  isElement(node)
    ? `<${node.name} ${Array.from(node.getChildren(), outlineOf).join('')}>`
    : fingerprintOf(node);

/** Whether a change only deletes spaces at the end of a block. */
function onlyTrims({ edits, spans }: Change): boolean {
  return edits.every((edit) => {
    const { runs, suffix } = spans[edit.span]!;
    return (
      edit.type === 'splice' && !edit.runs.length && !suffix && /^ +$/.test(textOf(runs).slice(edit.from))
    );
  });
}

/** The element of the document that an element of a located excerpt stands for. */
function counterpartOf(
  element: TreeElement,
  located: Map<TreeElement, TreeElement>,
): TreeElement | undefined {
  if (located.has(element) || !element.parent) return located.get(element);
  const child = counterpartOf(element.parent, located)?.getChildAtOffset(element.startOffset);
  return isElement(child) && child.name === element.name ? child : undefined;
}

/** Compares the two excerpts, and carries the result over to the document. It fails if they cannot be found there. */
function compareExcerpts(
  { root, schema, writer, isProposal }: VersionHost,
  [old, next]: [TreeElement, TreeElement],
  excerpts: Excerpts,
): Differences | undefined {
  // A tag that one version leaves open changes the placeholders after it, and so the blocks that they stand for.
  const [before, after] = [old, next].map((tree) =>
    excerpts
      .placeholdersIn(tree)
      .map((element) => [fingerprintOf(element), ...ancestryOf(element).map(({ name }) => name)])
      .join(),
  );
  const located = before === after && excerpts.locate(old, root, excerpts.haveSameLetters);
  if (!located) return undefined;

  // Where the document is not quite as its value loads, a block that is to change is compared as it really is.
  const keysIn = (parent: TreeElement): string[] =>
    childElements(parent).flatMap((child) =>
      excerpts.hasPlaceholder(child) ? keysIn(child) : fingerprintOf(child),
    );
  const [oldKeys, newKeys] = [new Set(keysIn(old)), new Set(keysIn(next))];
  for (const [loaded, live] of [...located]) {
    const key = fingerprintOf(loaded);
    if (newKeys.has(key) || key === fingerprintOf(live)) continue;
    // A space that was just typed at the end of a block is left out of the comparison, and so stays.
    if (!isProposal && looseKeyOf(loaded) === looseKeyOf(live)) continue;
    // An attribute that only the value has, such as the class of a new WordPress block, is nothing to suggest.
    if (isProposal && outlineOf(loaded) === outlineOf(live)) continue;
    const copy = writer.clone(live);
    if (loaded.hasAttribute('listItemId'))
      writer.setAttributes(copy, { listItemId: loaded.getAttribute('listItemId') });
    writer.insert([copy], pointBeside(loaded, 'after'));
    removeElement(writer, loaded);
    located.set(copy, live);
  }

  const compared = compareTrees(old, next, schema);
  const changes = compared.changes.filter((change) => !onlyTrims(change));
  const elements = compared.elements.map((element) => counterpartOf(element, located));
  const isPlaced = changes.every(({ spans }) =>
    spans.every(({ block, to }) => to <= (elements[block]?.maxOffset ?? -1)),
  );
  const isReached = () => {
    const fresh = new Excerpts(excerpts.placeholder);
    const isSame = (loaded: TreeElement, live: TreeElement) =>
      fresh.haveSameLetters(loaded, live) &&
      (looseKeyOf(loaded) === looseKeyOf(live) || oldKeys.has(fingerprintOf(loaded)));
    return !!fresh.locate(next, root, isSame, true);
  };
  return isPlaced ? { changes, elements, isReached } : undefined;
}

/** The changes that make the open document, whose HTML is `old`, show what `next` loads as. */
export function differencesBetween(host: VersionHost, old: string, next: string): Differences {
  if (old === next) return { changes: [], elements: [], isReached: () => true };
  const placeholder = `rte${newId()}x`;
  for (const context of CONTEXTS) {
    const pair = excerptsOf(old, next, { placeholder, context });
    if (!pair[0].includes(placeholder)) break;
    const found = compareExcerpts(
      host,
      [host.load(pair[0], 'old'), host.load(pair[1], 'next')],
      new Excerpts(placeholder),
    );
    if (found) return found;
  }
  const whole = host.load(next, 'next');
  const found = compareExcerpts(host, [host.load(old, 'old'), whole], new Excerpts(placeholder));
  if (found) return found;
  const isReached = () => looseKeyOf(host.root) === looseKeyOf(whole);
  return { ...compareTrees(host.root, whole, host.schema), isReached };
}

/**
 * Makes the document equal to `next` by replacing the top-level blocks that differ. It is the last resort, for content
 * that no change can express.
 */
export function replaceBlocks(root: TreeElement, next: TreeElement, writer: TreeWriter): void {
  const [before, after] = [childElements(root), childElements(next)];
  const kept = commonItems(before.map(looseKeyOf), after.map(looseKeyOf));
  // A kept block may share its list item with a new one, so it takes the id that the item has in `next`.
  for (const [inOld, inNew] of kept) {
    const listItemId = after[inNew]!.getAttribute('listItemId');
    if (listItemId) writer.setAttributes(before[inOld]!, { listItemId });
  }
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(kept, before.length, after.length).reverse()) {
    const copies = after.slice(newFrom, newTo).map((element) => writer.clone(element));
    writer.insert(copies, { parent: root, offset: oldTo });
    writer.remove(root, oldFrom, oldTo);
  }
}
