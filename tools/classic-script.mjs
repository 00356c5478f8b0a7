// Rollup's own single-file formats run all code at once. CKEditor must not run until an editor starts, since it refuses
// to be on a page twice, and needs a DOM. So the classic script is the CommonJS chunks, each in a function.

import { isMainEntry } from './first-load.mjs';

/** Runs in the page. Like Node's `require`, it runs a chunk when that is first asked for. */
function start(chunks, entry) {
  const loaded = {};
  function require(name) {
    if (!loaded[name]) {
      const exports = {};
      chunks[name](exports, require);
      loaded[name] = exports;
    }
    return loaded[name];
  }
  const { RichTextEditor, defaultResolveAction } = require(entry);
  globalThis.RichTextEditor ??= Object.assign(RichTextEditor, { defaultResolveAction });
}

/** A plugin that joins the chunks of an output in the `cjs` format into one script, with one source map. */
export const joinChunks = (fileName) => ({
  name: 'join-chunks',
  generateBundle(_options, bundle) {
    const chunks = Object.values(bundle).filter(({ type }) => type === 'chunk');
    // Without a byte order mark, a classic script is read in the page's encoding, whatever that is.
    let script = `\ufeff(${start})({\n`;
    const sections = [];
    for (const { fileName, code, map } of chunks) {
      script += `'./${fileName}'(exports, require) {'use strict';\n`;
      sections.push({ offset: { line: script.split('\n').length - 1, column: 0 }, map });
      script += `${code}\n},\n`;
    }
    script += `}, './${chunks.find(isMainEntry).fileName}');\n//# sourceMappingURL=${fileName}.map\n`;
    for (const name of Object.keys(bundle)) delete bundle[name];
    this.emitFile({ type: 'asset', fileName, source: script });
    this.emitFile({
      type: 'asset',
      fileName: `${fileName}.map`,
      source: JSON.stringify({ version: 3, sections }),
    });
  },
});
