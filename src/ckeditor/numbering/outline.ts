// Reads the document's headings, list items, cross-references and tables of contents from the model, and counts them.

import type { ModelElement, ModelNode, ModelText } from 'ckeditor5';
import { textOfEquation } from '../../edits/document/equations.js';
import { CONTENTS, type GeneralHtmlValue } from '../../edits/document/general-html.js';
import { LIST_SEPARATOR } from '../../edits/document/list-separator.js';
import { isSection } from '../../edits/document/notes.js';
import { fragmentOf } from '../../html/fragment.js';
import { REFERENCE, UNLISTED } from '../../html/numbering-attributes.js';
import { Counter, type Numeral, type Place } from '../../numbering/counter.js';
import { placeOfHeading, placeOfList, withStart } from '../../numbering/markup.js';
import {
  type ReferenceKind,
  type Target,
  referenceKindOf,
  referenceText,
  titleOf,
} from '../../numbering/references.js';
import { ITEM_KEY } from '../content/html-attributes.js';
import { type Holder, attributesOn, listAttributesOn, ownHolderOf, rankOf } from './holders.js';

/** A heading or a list item, which may have a number. */
export interface Section extends Holder, Target {
  /** For a heading, its rank from 1 to 6. */
  rank?: number;
  /** Whether a heading is the document's title. */
  isUnlisted?: boolean;
  list?: List;
}

export interface List {
  items: Section[];
  isOrdered: boolean;
  /** The place that its items have if it is an `<ol>`, and that the lists within it go on from. */
  place: Place | undefined;
  outer: List | undefined;
}

export interface Reference {
  block: ModelElement;
  from: number;
  to: number;
  id: string;
  kind: ReferenceKind;
  text: string;
  /** The numeral of the block that it is in. */
  within: Numeral | undefined;
}

const attributesOfLink = (node: ModelNode) =>
  (node.getAttribute('htmlA') as GeneralHtmlValue | undefined)?.attributes;

export const kindOf = (node: ModelNode) => referenceKindOf(attributesOfLink(node)?.[REFERENCE]);

function wordsIn(node: ModelNode): string {
  if (!node.is('element')) return (node as ModelText).data;
  return node.name === 'softBreak'
    ? ' '
    : (textOfEquation(node.name, Object.fromEntries(node.getAttributes())) ?? '');
}

/** The words of a block, on one line. */
export const wordsOf = (block: ModelElement) => titleOf(Array.from(block.getChildren(), wordsIn).join(''));

/** Whether an element holds the notes, or a table of contents made by hand. A heading in it is only its label. */
const isApart = (element: ModelElement) => isSection(element) || element.name === 'htmlNav';

export class Outline {
  /** In the order of the document. */
  readonly sections: Section[] = [];
  readonly references: Reference[] = [];
  readonly contents: ModelElement[] = [];
  /** The first element with each id. It has a `section` if it is, or is in, a heading or an item. */
  readonly targets = new Map<string, { block: ModelElement; section?: Section }>();
  /** The blocks whose text the outline depends on. */
  readonly watched = new Set<ModelElement>();
  readonly #items = new Map<ModelElement, Section>();
  readonly #headings = new Map<ModelElement, Section>();
  readonly #counter = new Counter();

  constructor(root: ModelElement) {
    this.#read(root);
  }

  get headings(): Section[] {
    return [...this.#headings.values()];
  }

  headingAt(block: ModelElement | undefined): Section | undefined {
    return block && this.#headings.get(block);
  }

  itemAt(block: ModelElement | undefined): Section | undefined {
    return block && this.#items.get(block);
  }

  numeralAt(block: ModelElement): Numeral | undefined {
    return this.headingAt(block)?.numeral ?? this.itemAt(block)?.numeral;
  }

  /** What a reference should say, or `undefined` if its target is gone or has no number. */
  textFor({ id, kind, within }: Reference): string | undefined {
    const { section } = this.targets.get(id) ?? {};
    // A heading that quotes a heading could quote itself, and would then grow without end.
    const isQuoting =
      kind === 'text' &&
      this.references.some((each) => each.kind === 'text' && each.block === section?.blocks[0]);
    return section && !isQuoting ? referenceText(kind, section, within) : undefined;
  }

  #read(parent: ModelElement): void {
    let lists: List[] = [];
    for (const block of parent.getChildren()) {
      if (!block.is('element')) continue;
      if (block.hasAttribute('listItemId')) this.#readItem(block, lists);
      else lists = [];
      if (rankOf(block) && !isApart(parent)) this.#readHeading(block);
      if (block.name === CONTENTS) this.contents.push(block);
      this.#readContent(block);
      this.#read(block);
    }
  }

  /** `lists` are the lists that are open, by their depth. */
  #readItem(block: ModelElement, lists: List[]): void {
    const depth = Math.min(block.getAttribute('listIndent') as number, lists.length);
    lists.length = Math.min(lists.length, depth + 1);
    let item = lists[depth]?.items.at(-1);
    const isLike = (name: string) => item?.blocks[0]!.getAttribute(name) === block.getAttribute(name);
    if (item && isLike('listItemId')) item.blocks.push(block);
    else if (block.name === LIST_SEPARATOR) lists.length = depth;
    else {
      if (!isLike('listType')) {
        const [outer, isOrdered] = [
          lists[depth - 1],
          /numbered/i.test(block.getAttribute('listType') as string),
        ];
        lists[depth] = {
          items: [],
          isOrdered,
          outer,
          place: placeOfList(listAttributesOn(block), outer?.place),
        };
      }
      const list = lists[depth]!;
      item = { key: ITEM_KEY, blocks: [block], list };
      if (list.isOrdered && list.place)
        item.numeral = this.#counter.next(withStart(list.place, attributesOn(item)));
      list.items.push(item);
      this.#add(item);
    }
    if (item) this.#items.set(block, item);
  }

  #readHeading(block: ModelElement): void {
    const [holder, rank] = [ownHolderOf(block), rankOf(block)];
    const attributes = attributesOn(holder);
    const place = placeOfHeading(attributes, rank);
    const numeral = place && this.#counter.next(place);
    const heading = { ...holder, rank, numeral, title: wordsOf(block), isUnlisted: !!attributes[UNLISTED] };
    this.#headings.set(block, heading);
    this.watched.add(block);
    this.#add(heading);
  }

  #add(section: Section): void {
    this.sections.push(section);
    this.#name(attributesOn(section).id, section.blocks[0]!, section);
  }

  #name(id: string | undefined, block: ModelElement, section: Section | undefined): void {
    if (id && !this.targets.has(id)) this.targets.set(id, { block, section });
  }

  #readContent(block: ModelElement): void {
    const section = this.headingAt(block) ?? this.itemAt(block);
    for (const [, value] of block.getAttributes())
      this.#name((value as GeneralHtmlValue).attributes?.id, block, section);
    for (const node of block.getChildren()) {
      const id = attributesOfLink(node)?.id;
      if (id) this.watched.add(block);
      this.#name(id, block, section);
      if (node.is('$text')) this.#readText(node, block);
    }
  }

  #readText(node: ModelText, block: ModelElement): void {
    const [kind, href] = [kindOf(node), node.getAttribute('linkHref') as string | undefined];
    if (!kind || !href?.startsWith('#')) return;
    const [id, last] = [fragmentOf(href), this.references.at(-1)];
    const [from, to] = [node.startOffset!, node.endOffset!];
    this.watched.add(block);
    if (last?.block === block && last.to === from && last.id === id && last.kind === kind)
      Object.assign(last, { to, text: last.text + node.data });
    else this.references.push({ block, from, to, id, kind, text: node.data, within: this.numeralAt(block) });
  }
}
