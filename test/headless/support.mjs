import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUILT_ROOT } from '../support/built.mjs';

export const ENTRY = pathToFileURL(join(BUILT_ROOT, 'dist/server/document.js')).href;
export const { openDocument } = await import(ENTRY);
