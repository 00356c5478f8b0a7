// The format of HTML and XHTML, with or without template tags.

import type { Format } from '../format.js';
import { spellerFor } from './habits.js';
import { masked } from './masks.js';
import { parseBlocks } from './parse.js';
import { htmlReader } from './reader.js';

export const htmlFormat = (source: string): Format => ({
  ...htmlReader,
  parse: () => parseBlocks(masked(source), true),
  spell: spellerFor(source),
});
