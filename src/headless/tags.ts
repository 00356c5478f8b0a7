// How CKEditor's model treats each HTML element.
import { EDITOR_BLOCK_TAGS } from '../html/blocks.js';
import { names } from '../html/elements.js';

/** These blocks hold text directly, but are not paragraphs. */
export const LABEL_TAGS = new Set(names('figcaption legend summary'));

/** These elements become attributes of the text in them. */
export const FORMAT_TAGS = new Set(
  names(`a abbr acronym b bdi bdo big cite code del dfn em font i ins kbd label mark output q s samp small span strike
  strong sub sup time tt u var`),
);

/** These opaque elements are always put in a paragraph. Any other opaque element may also stand between blocks. */
export const EMBED_TAGS = new Set(
  names('audio button canvas embed iframe img input meter object oembed progress select textarea video'),
);

const BLOCK_TAGS = new Set(EDITOR_BLOCK_TAGS);

export const isBlockTag = (name: string) => BLOCK_TAGS.has(name);

/** Whether the element is opaque: it counts as one character of the text, whatever it contains. */
export const isObjectTag = (name: string) =>
  !isBlockTag(name) && !FORMAT_TAGS.has(name) && !/^(?:br|col|colgroup)$/.test(name);
