import type { Change } from '../changes/change.js';
import {
  type AlignmentRules,
  MOST,
  alignBlocks,
  alignInPlace,
  gapsBetween,
  pairMoved,
} from '../diff/block-alignment.js';
import { bagOf, overlap } from '../diff/likeness.js';
import type { Gap } from '../diff/matching.js';
import type { Run } from '../document/block.js';
import { BlockReader, blockKindOf } from '../document/block-reader.js';
import type { BlockList } from '../document/tracked-range.js';
import {
  type Schema,
  type TreeElement,
  type TreeNode,
  ancestryOf,
  childElements,
  holdsText,
  isElement,
} from '../document/tree.js';
import { oncePer } from '../once-per.js';
import { compare } from './compare.js';
import { fingerprintOf } from './content.js';
import type { Difference, Original, SurvivingText } from './original.js';
import { survivingText } from './surviving-text.js';

/** The words in a node. An image counts as one word, which is made of the end of its address. */
function wordsIn(node: TreeNode): string {
  if (!isElement(node)) return node.data;
  const source = node.getAttribute('src');
  const image =
    typeof source === 'string' ? `${source.length}${source.slice(-60).replace(/[\W_]/g, '')}` : '';
  return ` ${image} ${Array.from(node.getChildren(), wordsIn).join('')} `;
}

/** These elements mean something only at their place in their parent, so they never count as moved. */
const FIXED = /^(?:tableCell|caption)$/;

/** For the elements of the new version that are known to be in their place, the same element in the old one. */
type Partners = ReadonlyMap<TreeElement, TreeElement>;

/**
 * Links two versions of a document by their content, where nothing has tracked how one became the other. It gives the
 * comparison the same facts that suggest mode's sandbox gives it from tracking.
 */
class ContentOriginal implements Original {
  readonly isByContent = true;
  readonly list: BlockList;
  readonly #reader: BlockReader;
  readonly #indexes: Map<TreeElement, number>;
  readonly #live = new Map<TreeElement, TreeElement>();
  readonly #copies = new Map<TreeElement, TreeElement>();
  readonly #touched = new Set<TreeElement>();
  readonly #surviving = new Map<TreeElement, SurvivingText[]>();
  /** The outermost elements that have no partner at their place. Moves are looked for among them. */
  readonly #unpaired = { old: [] as TreeElement[], now: [] as TreeElement[] };
  readonly #keyOf = oncePer<TreeElement, string>(fingerprintOf);
  readonly #wordsOf = oncePer((element: TreeElement) => bagOf(wordsIn(element)));
  /** Elements of one family can be turned into each other. The family of one that holds no text starts with `<`. */
  readonly #familyOf = oncePer((element: TreeElement): string => {
    if (!holdsText(element, this.schema)) return `<${element.name}>`;
    const isSpecial =
      blockKindOf(element) === 'code' || FIXED.test(element.name) || element.name === this.standIn;
    return isSpecial ? element.name : 'prose';
  });

  constructor(
    readonly root: TreeElement,
    next: TreeElement,
    readonly schema: Schema,
    /** The name of the elements that `schema` passes off as text blocks, although they can hold no text. */
    private readonly standIn?: string,
    private readonly partners?: Partners,
  ) {
    this.#reader = new BlockReader(schema);
    this.list = this.#reader.readAll(root);
    this.#indexes = new Map(this.list.elements.map((element, block) => [element, block]));
    this.#pairChildren(root, next);
    this.#pairMoved();
  }

  /** An element with no partner answers with itself, which is in no place in the other version. */
  liveOf(copy: TreeElement): TreeElement {
    return this.#live.get(copy) ?? copy;
  }

  copyOf(live: TreeElement): TreeElement | undefined {
    return this.#copies.get(live);
  }

  indexOf(block: TreeElement): number {
    return this.#indexes.get(block) ?? -1;
  }

  isTouched(live: TreeElement): boolean {
    return this.#touched.has(live);
  }

  runsOf(live: TreeElement): Run[] {
    return this.#reader.contentOf(live).runs;
  }

  survivingTextOf(block: number): SurvivingText[] {
    return this.#surviving.get(this.list.elements[block]!) ?? [];
  }

  #isText(element: TreeElement): boolean {
    return !this.#familyOf(element).startsWith('<');
  }

  /** How alike two text blocks are, if they are alike enough for one to be the other, moved and edited. */
  #likenessOfMoved(old: TreeElement, now: TreeElement): number {
    if (this.#familyOf(old) !== this.#familyOf(now) || !this.#isText(old) || !this.#wordsOf(old).size)
      return 0;
    const score = overlap(this.#wordsOf(old), this.#wordsOf(now));
    return score >= MOST ? score : 0;
  }

  #rulesFor(old: TreeElement[], now: TreeElement[]): AlignmentRules<TreeElement> {
    // A block that has gone into or come out of a container, such as a quote, is left free to be found as moved.
    const [isInOld, isInNew] = [old, now].map((siblings) => {
      const inside = siblings.filter((element) => !this.#isText(element)).flatMap(childElements);
      return oncePer((element: TreeElement) =>
        inside.some((other) =>
          this.#isText(element)
            ? this.#likenessOfMoved(element, other)
            : other.name === element.name && this.#keyOf(other) === this.#keyOf(element),
        ),
      );
    });
    return {
      keyOf: this.#keyOf,
      wordsOf: this.#wordsOf,
      maySplit: (element) => this.#familyOf(element) === 'prose',
      mayPair: (a, b, isAlike) => {
        if (this.#familyOf(a) !== this.#familyOf(b)) return false;
        if (!(isAlike && this.#isText(a)) && (isInNew!(a) || isInOld!(b))) return false;
        // Another picture, or an embed with other content, is another thing and not an edit of the same one.
        if (a.hasAttribute('src')) return a.getAttribute('src') === b.getAttribute('src');
        return this.#isText(a) || (a.childCount > 0 && b.childCount > 0);
      },
    };
  }

  /** Pairs the known partners, and aligns what lies between them by its content. */
  #align(old: TreeElement[], now: TreeElement[]): Gap[] {
    const indexes = new Map(old.map((element, at) => [element, at]));
    const known = now.flatMap((element, at): Gap[] => {
      const inOld = indexes.get(this.partners?.get(element) ?? element);
      return inOld === undefined ? [] : [{ oldFrom: inOld, oldTo: inOld + 1, newFrom: at, newTo: at + 1 }];
    });
    return gapsBetween(known, old.length, now.length).flatMap(({ oldFrom, oldTo, newFrom, newTo }, at) => {
      const [before, after] = [old.slice(oldFrom, oldTo), now.slice(newFrom, newTo)];
      const found =
        before.length && after.length ? alignBlocks(before, after, this.#rulesFor(before, after)).groups : [];
      const shifted = found.map((group) => ({
        oldFrom: group.oldFrom + oldFrom,
        oldTo: group.oldTo + oldFrom,
        newFrom: group.newFrom + newFrom,
        newTo: group.newTo + newFrom,
      }));
      return [...shifted, ...known.slice(at, at + 1)];
    });
  }

  #pairChildren(oldParent: TreeElement, nowParent: TreeElement): void {
    this.#live.set(oldParent, nowParent);
    this.#touched.add(nowParent);
    const [old, now] = [childElements(oldParent), childElements(nowParent)];
    const groups =
      oldParent.name === 'tableRow' && old.length === now.length
        ? alignInPlace(old.length).groups
        : this.#align(old, now);
    for (const { oldFrom, oldTo, newFrom, newTo } of groups) {
      const [before, after] = [old.slice(oldFrom, oldTo), now.slice(newFrom, newTo)];
      const [first, partner] = [before[0]!, after[0]!];
      if (before.length + after.length === 2 && this.#keyOf(first) === this.#keyOf(partner))
        this.#live.set(first, partner);
      else if (holdsText(first, this.schema)) {
        for (const element of before) this.#live.set(element, partner);
        for (const element of after) this.#touched.add(element);
        for (const [element, texts] of survivingText(before, after)) this.#surviving.set(element, texts);
      } else this.#pairChildren(first, partner);
    }
    for (const { oldFrom, oldTo, newFrom, newTo } of gapsBetween(groups, old.length, now.length)) {
      for (const element of old.slice(oldFrom, oldTo)) this.#unpaired.old.push(element);
      for (const element of now.slice(newFrom, newTo)) this.#unpaired.now.push(element);
    }
  }

  /** Finds, at any depth, the elements that were removed in one place and added in another. */
  #pairMoved(): void {
    const insideOf = (element: TreeElement) => (this.#isText(element) ? [] : childElements(element));
    const gone = new Map<string, TreeElement[]>();
    const offer = (old: TreeElement): void => {
      const mayMove = !FIXED.test(old.name) && this.#wordsOf(old).size > 0;
      if (mayMove && !gone.get(this.#keyOf(old))?.push(old)) gone.set(this.#keyOf(old), [old]);
      insideOf(old).forEach(offer);
    };
    // An element cannot move if something inside it or around it has.
    const [moved, around] = [new Set<TreeElement>(), new Set<TreeElement>()];
    const isFree = (old: TreeElement) => !around.has(old) && !ancestryOf(old).some((each) => moved.has(each));
    const fresh: TreeElement[] = [];
    const claim = (now: TreeElement): void => {
      const old = gone.get(this.#keyOf(now))?.find(isFree);
      if (!old) return this.#isText(now) ? void fresh.push(now) : childElements(now).forEach(claim);
      this.#copies.set(now, old);
      moved.add(old);
      for (const each of ancestryOf(old)) around.add(each);
    };
    this.#unpaired.old.forEach(offer);
    if (gone.size) this.#unpaired.now.forEach(claim);

    const left = [...gone.values()].flat().filter((old) => this.#isText(old) && isFree(old));
    for (const [inOld, inNew] of pairMoved(left, fresh, (a, b) => this.#likenessOfMoved(a, b))) {
      const [old, now] = [left[inOld]!, fresh[inNew]!];
      this.#copies.set(now, old);
      this.#touched.add(now);
      this.#surviving.set(old, survivingText([old], [now]).get(old)!);
    }
  }
}

/**
 * Compares two versions of a document by their content, and returns the smallest changes that turn `old` into `next`.
 * They can be accepted one by one, in any order. The `block` of a span is an index into `elements`. Neither tree is
 * modified.
 */
export function compareTrees(
  old: TreeElement,
  next: TreeElement,
  schema: Schema,
  partners?: Partners,
): { changes: Change[]; elements: TreeElement[] } {
  let original = new ContentOriginal(old, next, schema, undefined, partners);
  if (original.list.blocks.length)
    return { changes: compare(original).map(({ change }) => change), elements: original.list.elements };

  // A change finds its place by a text block. In a document that has none, such as one picture, the first empty
  // element takes that role.
  let leaf = old;
  while (leaf.childCount) leaf = childElements(leaf)[0]!;
  const allowsChild: Schema['allowsChild'] = (parent, name) =>
    (name === '$text' && parent.name === leaf.name && !parent.childCount) || schema.allowsChild(parent, name);
  original = new ContentOriginal(old, next, { ...schema, allowsChild }, leaf.name);
  const changes = compare(original).map(({ change }) => ({
    ...change,
    edits: change.edits.map((edit) => (edit.type === 'take' ? { name: leaf.name, ...edit } : edit)),
  }));
  return { changes, elements: original.list.elements };
}

/** As `compareTrees`, with the drawings in `next`. It finds nothing if `old` has no block of text. */
export const differencesByContent = (old: TreeElement, next: TreeElement, schema: Schema): Difference[] =>
  compare(new ContentOriginal(old, next, schema));
