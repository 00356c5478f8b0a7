// On a slow link a round trip costs as much as 150 kB. These keep a page at two round trips before the text is
// editable: one for the entry file, and one for all that the editor needs to start.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import MagicString from 'magic-string';

/** The CKEditor packages of the plugins in `src/ckeditor/features.ts`, with the packages that those import. */
const FIRST_PACKAGES =
  `alignment autoformat basic-styles block-quote clipboard code-block core editor-classic engine
  enter essentials font heading horizontal-line html-support icons image indent link list paragraph paste-from-office
  remove-format select-all source-editing table typing ui undo upload utils widget`.split(/\s+/);

const packageOf = (id) => /ckeditor5-([\w-]+)[\\/]dist[\\/]index\.js$/.exec(id)?.[1];
const isFirstPackage = (id) => FIRST_PACKAGES.includes(packageOf(id));
export const isLaterPackage = (id) => !!packageOf(id) && !isFirstPackage(id);

export const isMainEntry = ({ isEntry, name }) => isEntry && name === 'rte-ai-editor';

/** The name of the chunk of each module that one of the stages of loading needs. */
function stagesIn({ getModuleIds, getModuleInfo }) {
  const reach = (roots) => {
    const found = new Set(roots);
    // `ckeditor5` imports every package, so the search ends there.
    for (const id of found)
      for (const next of getModuleInfo(id).importedIds) if (!next.endsWith('ckeditor5.js')) found.add(next);
    return found;
  };
  const from = (...files) => reach(files.map((file) => resolve('src', file)));
  const review = from('elements/editor/lifecycle/review-support.ts', 'ckeditor/document/index.ts');
  const ai = from(
    'elements/editor/lifecycle/ai-support.ts',
    'ckeditor/toolbar/ask-menu.ts',
    'ckeditor/focus/writer-selection.ts',
  );
  // These load without the review, so what they share with it or the AI gets a chunk of its own.
  const withoutReview = from(
    'elements/editor/lifecycle/history-support.ts',
    'elements/revision-history/history-view.ts',
    'ckeditor/view/far-blocks.ts',
  );
  // These load without the AI, so what they share with it goes with the review.
  const withoutAi = from(
    'review/ledger/ledger.ts',
    'review/suggesting/suggesting.ts',
    'elements/review-drawer/drawer-view.ts',
    'elements/editor/word/import-docx.ts',
    'elements/editor/word/export-review.ts',
    'docx/html-to-docx.ts',
  );
  const stages = [
    ['rte-ai-editor', from('index.ts')],
    ['ckeditor', reach([...getModuleIds()].filter(isFirstPackage))],
    ['start', from('ckeditor/start.ts')],
    ['merge', from('source/formats.ts', 'ckeditor/wordpress/index.ts')],
    ['focus', from('ckeditor/focus/index.ts')],
    ['common', [...review, ...ai].filter((id) => withoutReview.has(id))],
    ['review', [...review, ...[...ai].filter((id) => withoutAi.has(id))]],
    ['ai', ai],
  ];
  // A module belongs to the first stage that needs it.
  return new Map(stages.toReversed().flatMap(([name, ids]) => Array.from(ids, (id) => [id, name])));
}

/** For `manualChunks`: a few large chunks, where Rollup would make one for each set of importers. */
export function chunksByStage() {
  const stages = new WeakMap();
  return (id, graph) => (stages.get(graph) ?? stages.set(graph, stagesIn(graph)).get(graph)).get(id);
}

/** A dynamic import also asks for the chunks that its target imports, so that they all arrive together. */
export const importInParallel = {
  name: 'import-in-parallel',
  renderDynamicImport({ chunk, targetChunk, getTargetChunkImports }) {
    if (!targetChunk || chunk === targetChunk) return null;
    const early = getTargetChunkImports()
      .filter((other) => !isMainEntry(other.chunk) && other.fileName !== chunk.fileName)
      .map(({ resolvedImportPath }) => `import(${resolvedImportPath}).catch(() => {}), `);
    return { left: `(${early.join('')}import(`, right: '))' };
  },
};

/**
 * Chunks take what they share with the entry file from a global, and not by importing that file. A page may load it as
 * `rte-ai-editor.js?v=2`, and an import by its bare name would then run a second, perhaps stale, copy. Rollup's own
 * remedy, an entry that only re-exports a hashed chunk, costs every page a third round trip.
 */
export const shareEntry = (publicNames) => ({
  name: 'share-entry',
  renderChunk(code, chunk, _options, { chunks }) {
    const entry = Object.values(chunks).find(isMainEntry);
    if (!chunk.isEntry && !chunk.imports.includes(entry.fileName)) return null;
    // Two releases on one page must not mix their code.
    const contents = [entry.exports, ...Object.values(entry.modules).map((module) => module.code)].join();
    const version = createHash('sha256').update(contents).digest('hex').slice(0, 8);
    const shared = `globalThis[Symbol.for('rte-ai-editor ${version}')]`;
    const text = new MagicString(code);
    // A page may import another entry first, whose chunks need the global too.
    if (chunk.isEntry && !isMainEntry(chunk)) text.prepend(`import './${entry.fileName}';\n`);
    for (const { type, source, specifiers, start, end } of this.parse(code).body) {
      const names = specifiers?.map(
        ({ local, imported, exported }) => `${(imported ?? exported).name}: ${local.name}`,
      );
      if (isMainEntry(chunk) && type === 'ExportNamedDeclaration')
        text.update(start, end, `${shared} ??= { ${names} };\nexport { ${publicNames} };`);
      else if (source?.value === `./${entry.fileName}`)
        text.update(start, end, `const { ${names} } = ${shared};`);
    }
    return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
  },
});
