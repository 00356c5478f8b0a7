// In Word, numbering belongs to a style or to a list, so new headings get it and edited lists keep it. Here it is in
// attributes, which CKEditor drops when a block changes its type or its depth. This puts them where Word would have them.

import type { ModelElement, ModelNode, ModelWriter } from 'ckeditor5';
import { NUMBERING, START } from '../../html/numbering-attributes.js';
import type { Place } from '../../numbering/counter.js';
import { attributesOfList, placeOfHeading } from '../../numbering/markup.js';
import { LEVEL_COUNT } from '../../numbering/scheme.js';
import type { DocumentOperation } from '../operations.js';
import {
  attributesOn,
  listAttributesOn,
  ownHolderOf,
  placeHeading,
  placeList,
  rankOf,
  write,
} from './holders.js';
import type { List, Outline, Section } from './outline.js';

const withInner = (node: ModelNode): ModelElement[] =>
  node.is('element') ? [node, ...[...node.getChildren()].flatMap(withInner)] : [];

export const outermostOf = (list: List): List => (list.outer ? outermostOf(list.outer) : list);

export const blocksOf = ({ items }: List) => items.flatMap(({ blocks }) => blocks);

/** The place that lies `by` levels below another, if there is such a level. */
export function shifted({ sequence, scheme, level }: Place, by: number): Place | undefined {
  return level + by >= 0 && level + by < LEVEL_COUNT ? { sequence, scheme, level: level + by } : undefined;
}

/** The first of `sections` that fits, looking back from `section` and then ahead of it. */
export function nearest(sections: Section[], section: Section, fits: (other: Section) => unknown) {
  const at = sections.indexOf(section);
  return sections.slice(0, at).findLast(fits) ?? sections.slice(at + 1).find(fits);
}

export class Inheritance {
  /** The blocks that the change in progress has added or renamed, each with its former rank and place. */
  readonly #arrived = new Map<ModelElement, { rank: number; place: Place } | undefined>();
  /** The blocks that the change in progress has split. */
  readonly #split = new Set<ModelElement>();
  /** For each item of a nested list of clauses, the place of the outermost list after the last change. */
  #outermost = new Map<unknown, Place>();

  /** Must be called before each operation. */
  note(operation: DocumentOperation): void {
    if ('nodes' in operation)
      for (const block of [...operation.nodes].flatMap(withInner))
        if (rankOf(block)) this.#arrived.set(block, undefined);
    if ('splitPosition' in operation) this.#split.add(operation.splitPosition.parent as ModelElement);
    if (!('newName' in operation)) return;
    const block = operation.position.nodeAfter as ModelElement;
    const rank = rankOf(block);
    const place = rank ? placeOfHeading(attributesOn(ownHolderOf(block)), rank) : undefined;
    if (!this.#arrived.get(block)) this.#arrived.set(block, place && { rank, place });
  }

  remember({ sections }: Outline): void {
    this.#arrived.clear();
    this.#split.clear();
    this.#outermost = new Map(
      sections.flatMap(({ list, blocks }) => {
        const place = list?.outer && outermostOf(list).place;
        return place ? [[blocks[0]!.getAttribute('listItemId'), place] as const] : [];
      }),
    );
  }

  fix(writer: ModelWriter, outline: Outline): void {
    this.#numberHeadings(writer, outline);
    this.#dropCopiedStarts(writer, outline);
    for (const { list, blocks } of outline.sections) {
      // A paragraph has only one number in Word, so a heading that starts an item has that of the item.
      if (list && outline.headingAt(blocks[0])?.numeral) placeHeading(writer, blocks[0]!, undefined);
      // CKEditor gives a list the attributes of its first item, and one that has come up from a sublist has none.
      const place =
        list?.isOrdered && !list.outer && this.#outermost.get(blocks[0]!.getAttribute('listItemId'));
      if (place && list.items[0]!.blocks === blocks && !listAttributesOn(blocks[0]!)[NUMBERING])
        placeList(writer, blocksOf(list), attributesOfList(place, undefined));
    }
  }

  #numberHeadings(writer: ModelWriter, outline: Outline): void {
    const { headings, sections } = outline;
    const isSettled = ({ blocks, isUnlisted }: Section) =>
      !isUnlisted && !this.#arrived.has(blocks[0]!) && !outline.itemAt(blocks[0]);
    const isOfClauses = ({ sequence, level }: Place) =>
      sections.some(
        ({ list, numeral }) => list && numeral?.place.sequence === sequence && numeral.place.level === level,
      );
    for (const [block, was] of this.#arrived) {
      const heading = outline.headingAt(block);
      if (!heading || heading.numeral || heading.isUnlisted || outline.itemAt(block)) continue;
      const rank = heading.rank!;
      const peer = nearest(headings, heading, (other) => isSettled(other) && other.rank === rank);
      const above = peer ?? nearest(headings, heading, (other) => isSettled(other) && other.numeral);
      const model = above ? above.numeral && { rank: above.rank!, place: above.numeral.place } : was;
      const place = model && shifted(model.place, rank - model.rank);
      if (place && (peer ?? !isOfClauses(place))) placeHeading(writer, block, place);
    }
    this.#arrived.clear();
  }

  /** Enter copies a block's attributes, and both halves would start again. */
  #dropCopiedStarts(writer: ModelWriter, outline: Outline): void {
    for (const first of this.#split) {
      const second = first.nextSibling as ModelElement | undefined;
      for (const section of [outline.headingAt(second), outline.itemAt(second)])
        if (section && section.blocks[0] === second)
          write(writer, section, 'attributes', { [START]: undefined });
    }
    this.#split.clear();
  }
}
