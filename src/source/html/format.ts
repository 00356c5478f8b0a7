// The format of plain HTML and XHTML, on which the other formats that are made of HTML build.

import type { Format } from '../format.js';
import { parseBlocks } from './parse.js';
import { htmlReader } from './reader.js';

export function htmlFormat(source: string): Format {
  return {
    ...htmlReader,
    parse: () => parseBlocks(source, true),
    spell: (html) => html,
  };
}
