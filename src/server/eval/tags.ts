// How the judge tells blocks, formatting and objects apart in a result.
import { EDITOR_BLOCK_TAGS } from '../../html/blocks.js';
import { names } from '../../html/elements.js';

/** These elements become attributes of the text in them. */
export const FORMAT_TAGS = new Set(
  names(`a abbr acronym b bdi bdo big cite code del dfn em font i ins kbd label mark output q s samp small span strike
  strong sub sup time tt u var`),
);

const BLOCK_TAGS = new Set(EDITOR_BLOCK_TAGS);

export const isBlockTag = (name: string) => BLOCK_TAGS.has(name);
