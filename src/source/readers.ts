// Chooses how a source is loaded.

import type { ValueFormat } from '../protocol/types.js';
import type { Reader } from './format.js';
import { htmlReader } from './html/reader.js';
import { looksClassic } from './wordpress/classic.js';
import { hasBlocks } from './wordpress/grammar.js';
import { postReader } from './wordpress/reader.js';

/** The format of a source: the one that the page has `stated`, unless the source is plainly a WordPress post. */
export const formatOf = (source: string, stated: ValueFormat = 'html'): ValueFormat =>
  stated === 'html' && (hasBlocks(source) || looksClassic(source)) ? 'wordpress' : stated;

export const readerFor = (source: string, stated?: ValueFormat): Reader =>
  formatOf(source, stated) === 'wordpress' ? postReader : htmlReader;
