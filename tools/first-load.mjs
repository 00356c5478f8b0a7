// On a slow link a round trip costs as much as 150 kB. These keep a page at two before the text is editable: the
// loader, then all that the editor needs at once.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import MagicString from 'magic-string';
import { RUNTIME_MODULE_ID } from 'rolldown';
import { parseAst } from 'rolldown/parseAst';
import { isFirstPart, isRemainder } from './split-ckeditor/plugin.mjs';

/** The name of the chunk for each module that is in one of the stages. */
function stagesIn(graph) {
  const reach = (...roots) => {
    const found = new Set(roots);
    for (const id of found)
      for (const next of graph.getModuleInfo(id).importedIds) if (!isRemainder(next)) found.add(next);
    return found;
  };
  const from = (...files) => reach(...files.map((file) => resolve('src', file)));
  const review = from('elements/editor/lifecycle/review-support.ts', 'ckeditor/document/index.ts');
  const ai = from('elements/editor/lifecycle/ai-support.ts', 'ckeditor/toolbar/ask-menu.ts');
  const others = from(
    'elements/editor/lifecycle/history-support.ts',
    'elements/revision-history/history-view.ts',
    'ckeditor/view/far-blocks.ts',
  );
  // What these share with the AI must not bring all of it along.
  const withoutAi = from(
    'review/ledger/ledger.ts',
    'review/suggesting.ts',
    'elements/review-drawer/drawer-view.ts',
    'elements/editor/word/import-docx.ts',
    'elements/editor/word/export-review.ts',
    'docx/html-to-docx.ts',
  );
  const stages = [
    ['rte-ai-editor', from('index.ts')],
    ['ckeditor', reach(...[...graph.getModuleIds()].filter(isFirstPart))],
    ['start', from('ckeditor/start.ts')],
    ['late', from('ckeditor/internals/late-code.ts')],
    ['merge', from('source/merge.ts')],
    ['common', [...review, ...ai].filter((id) => others.has(id))],
    ['review', [...review, ...[...ai].filter((id) => withoutAi.has(id))]],
    ['ai', ai],
  ];
  // A module belongs to the first stage that needs it.
  return new Map(stages.toReversed().flatMap(([name, ids]) => Array.from(ids, (id) => [id, name])));
}

/** A few large chunks instead of one for each set of importers. They also compress better. */
export function chunksByStage() {
  let names;
  const groups = [{ debugName: 'stages', name: (id) => names.get(id) }];
  return {
    name: 'chunks-by-stage',
    buildEnd(error) {
      if (!error) names = stagesIn(this);
    },
    outputOptions: (options) => ({
      ...options,
      codeSplitting: { groups, includeDependenciesRecursively: false },
    }),
  };
}

/** Rolldown gives its helpers a chunk of their own. They go into the loader, which spares a request. */
const hasHelpers = ({ moduleIds }) => moduleIds.includes(RUNTIME_MODULE_ID);
const isShared = (chunk) => chunk.isEntry || hasHelpers(chunk);

/** What `renderChunk` returns for a MagicString. */
export const edited = (text) => ({ code: text.toString(), map: text.generateMap({ hires: 'boundary' }) });

/** The file names of a chunk and of all that it imports at once. */
function loadedWith(fileName, chunks) {
  const found = new Set([fileName]);
  for (const name of found) for (const next of chunks[name].imports) found.add(next);
  return found;
}

/** A chunk's imports are asked for with it, not once it has arrived. */
export const importInParallel = {
  name: 'import-in-parallel',
  renderChunk(code, chunk, _options, { chunks }) {
    const here = loadedWith(chunk.fileName, chunks);
    const text = new MagicString(code);
    for (const { 0: call, 1: target, index } of code.matchAll(/\bimport\("\.\/([^"]+)"\)/g)) {
      if (!chunks[target]) continue;
      const early = [...loadedWith(target, chunks)]
        .filter((name) => name !== target && !here.has(name) && !isShared(chunks[name]))
        .map((name) => `import("./${name}").catch(() => {}), `);
      if (early.length) text.appendLeft(index, `(${early.join('')}`).appendLeft(index + call.length, ')');
    }
    return text.hasChanged() ? edited(text) : null;
  },
};

/**
 * Chunks take what they share with the loader from a global. Imported by its file name, the loader would run a
 * second time on a page that adds `?v=2` to it; behind a facade, it would cost a round trip.
 */
export function shareLoader(publicNames) {
  return {
    name: 'share-loader',
    renderChunk(code, chunk, _options, { chunks }) {
      if (!chunk.isEntry && !chunk.imports.some((name) => isShared(chunks[name]))) return null;
      const loader = Object.values(chunks).find(({ isEntry }) => isEntry);
      const runtime = Object.values(chunks).find(hasHelpers);
      const helpers = runtime.modules[RUNTIME_MODULE_ID];
      const modules = [helpers, ...Object.values(loader.modules)];
      const contents = [loader.exports, modules.map((module) => module.code)];
      const shelf = `globalThis[Symbol.for('rte-ai-editor ${createHash('sha256').update(contents.join()).digest('hex').slice(0, 8)}')]`;
      const text = new MagicString(code);
      for (const { type, source, specifiers, start, end } of parseAst(code).body) {
        const pairs = () =>
          specifiers.map(({ local, imported, exported }) => `${(imported ?? exported).name}: ${local.name}`);
        if (chunk.isEntry && type === 'ExportNamedDeclaration') {
          const shared = `${helpers.code}\n${shelf} ??= { ${[...pairs(), ...helpers.renderedExports]} };`;
          text.update(start, end, `${shared}\nexport { ${publicNames} };`);
        } else if (source?.value === `./${loader.fileName}`)
          text.update(start, end, `const { ${pairs()} } = ${shelf};`);
        else if (source?.value === `./${runtime.fileName}`)
          text.update(start, end, `const { ${specifiers.map(({ local }) => local.name)} } = ${shelf};`);
      }
      return edited(text);
    },
    generateBundle(_options, bundle) {
      const { fileName } = Object.values(bundle).find((file) => file.type === 'chunk' && hasHelpers(file));
      delete bundle[fileName];
      delete bundle[`${fileName}.map`];
    },
  };
}
