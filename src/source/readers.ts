// Chooses how a source is loaded. `formats.ts` makes the same choice for the merge, which loads later.

import type { Reader } from './format.js';
import { htmlReader } from './html/reader.js';

export const readerFor: (source: string) => Reader = () => htmlReader;
