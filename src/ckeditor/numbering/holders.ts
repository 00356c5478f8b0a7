// Reads and writes the HTML attributes of a heading, an `<li>` or a list, which the model keeps on a block.

import type { ModelElement, ModelWriter } from 'ckeditor5';
import type { GeneralHtmlValue } from '../../edits/document/general-html.js';
import { LEVEL, NUMBERING, SEQUENCE, START } from '../../html/numbering-attributes.js';
import type { Place } from '../../numbering/counter.js';
import { type Attributes, HEADING_STYLES, LABEL_STYLE, attributesOf } from '../../numbering/markup.js';
import { ITEM_KEY, listKeyOf, ownKeyOf, writeHtml } from '../content/html-attributes.js';

/** One element of the HTML. An `<li>` may have several blocks, each of which has its attributes. */
export interface Holder {
  key: string;
  blocks: ModelElement[];
}

export const ownHolderOf = (block: ModelElement): Holder => ({ key: ownKeyOf(block), blocks: [block] });

export const isInItem = ({ key }: Holder) => key === ITEM_KEY;

/** The rank of a heading from 1 to 6, or 0 for any other name. */
export const rankOf = ({ name }: { name: string }) => Number(/^heading([1-6])$/.exec(name)?.[1] ?? 0);

const valueOf = ({ key, blocks }: Holder) => blocks[0]!.getAttribute(key) as GeneralHtmlValue | undefined;

export const attributesOn = (holder: Holder): Attributes => valueOf(holder)?.attributes ?? {};

export const listAttributesOn = (block: ModelElement) =>
  attributesOn({ key: listKeyOf(block), blocks: [block] });

export const labelStyleOn = (holder: Holder) => valueOf(holder)?.styles?.[LABEL_STYLE];

/** Sets attributes or styles, and removes those that are undefined. */
export function write(
  writer: ModelWriter,
  { key, blocks }: Holder,
  group: 'attributes' | 'styles',
  values: Attributes,
): void {
  for (const block of blocks)
    for (const [name, value] of Object.entries(values)) writeHtml(writer, block, key, group, name, value);
}

const NO_PLACE = { [NUMBERING]: undefined, [SEQUENCE]: undefined, [LEVEL]: undefined };

/** Gives a heading a place in a numbering, or takes its number away. */
export function placeHeading(writer: ModelWriter, heading: ModelElement, place: Place | undefined): void {
  const holder = ownHolderOf(heading);
  if (place) {
    write(writer, holder, 'attributes', attributesOf(place, rankOf(heading) - 1));
    write(writer, holder, 'styles', HEADING_STYLES);
  } else if (attributesOn(holder)[NUMBERING]) {
    const styles = [...Object.keys(HEADING_STYLES), LABEL_STYLE];
    write(writer, holder, 'attributes', { ...NO_PLACE, [START]: undefined });
    write(writer, holder, 'styles', Object.fromEntries(styles.map((name) => [name, undefined])));
  }
}

/** Replaces the attributes that state the numbering of the list whose items have these blocks. */
export function placeList(writer: ModelWriter, blocks: ModelElement[], attributes: Attributes): void {
  write(writer, { key: listKeyOf(blocks[0]!), blocks }, 'attributes', { ...NO_PLACE, ...attributes });
}
