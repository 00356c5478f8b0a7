// Module hooks that do for the source what the build does for the server: see `tools/light-dom.mjs`.
import { readFile } from 'node:fs/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { LIGHT_DOM, WRITTEN_FOR_BROWSERS, onLightDom } from '../../tools/light-dom.mjs';

/** CKEditor's own bundle loads in a third of the time of its sixty packages. */
const CKEDITOR = new URL('../../node_modules/ckeditor5/dist/browser/ckeditor5.js', import.meta.url).href;

export const resolve = (specifier, context, next) =>
  specifier === 'ckeditor5'
    ? { url: CKEDITOR, format: 'module', shortCircuit: true }
    : next(specifier, context);

export async function load(url, context, next) {
  const path = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (path.endsWith('.css')) {
    const source = `export default ${JSON.stringify(await readFile(path, 'utf8'))};`;
    return { format: 'module', source, shortCircuit: true };
  }
  const loaded = await next(url, context);
  if (!WRITTEN_FOR_BROWSERS.test(path)) return loaded;
  const options = { specifier: pathToFileURL(LIGHT_DOM).href, sourcemap: path.endsWith('.ts') && 'inline' };
  const bound = await onLightDom(Buffer.from(loaded.source).toString(), options);
  return bound ? { ...loaded, source: bound.code } : loaded;
}
