import type { Reader } from '../format.js';

export const htmlReader: Reader = { toHtml: (source) => source };
