// Chooses how a source is loaded.

import type { ValueFormat } from '../protocol/types.js';
import type { Reader } from './format.js';
import { htmlReader } from './html/reader.js';
import { looksClassic } from './wordpress/classic.js';
import { hasBlocks } from './wordpress/grammar.js';
import { postReader } from './wordpress/reader.js';

/** The format of a source. Block comments make any HTML a post, and its look does only if the page `stated` none. */
export const formatOf = (source: string, stated?: ValueFormat): ValueFormat =>
  (stated !== 'markdown' && hasBlocks(source)) || (!stated && looksClassic(source))
    ? 'wordpress'
    : (stated ?? 'html');

/** The reader for HTML or a post. That for Markdown is large, so its callers load it themselves. */
export const readerFor = (source: string, stated?: ValueFormat): Reader =>
  formatOf(source, stated) === 'wordpress' ? postReader : htmlReader;
