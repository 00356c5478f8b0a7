// On a slow link a round trip costs as much as 150 kB. These keep a page at two before the text is editable: the
// loader, then all that the editor needs at once.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import MagicString from 'magic-string';
import { parseAst } from 'rollup/parseAst';
import { minify } from 'terser';
import { isFirstPart, isRemainder } from './split-ckeditor/plugin.mjs';

/** A few large chunks instead of one for each set of importers. They also compress better. */
export function chunksByStage() {
  let names;
  const assign = ({ getModuleIds, getModuleInfo }) => {
    const reach = (...roots) => {
      const found = new Set(roots);
      for (const id of found)
        for (const next of getModuleInfo(id).importedIds) if (!isRemainder(next)) found.add(next);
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
      ['ckeditor', reach(...[...getModuleIds()].filter(isFirstPart))],
      ['start', from('ckeditor/start.ts')],
      ['late', from('ckeditor/internals/late-code.ts')],
      ['merge', from('source/merge.ts')],
      ['common', [...review, ...ai].filter((id) => others.has(id))],
      ['review', [...review, ...[...ai].filter((id) => withoutAi.has(id))]],
      ['ai', ai],
    ];
    // A module belongs to the first stage that needs it.
    return new Map(stages.toReversed().flatMap(([name, ids]) => Array.from(ids, (id) => [id, name])));
  };
  return (id, graph) => (names ??= assign(graph)).get(id);
}

/** A chunk's imports are asked for with it, not once it has arrived. */
export const importInParallel = {
  name: 'import-in-parallel',
  renderDynamicImport({ chunk, getTargetChunkImports }) {
    const others = (getTargetChunkImports() ?? []).filter(
      (other) => other.type === 'internal' && !other.chunk.isEntry && other.fileName !== chunk.fileName,
    );
    const early = others.map(({ resolvedImportPath }) => `import(${resolvedImportPath}).catch(() => {}), `);
    return { left: `(${early.join('')}import(`, right: '))' };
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
      const loader = Object.values(chunks).find(({ isEntry }) => isEntry);
      const contents = [loader.exports, Object.values(loader.modules).map((module) => module.code)];
      const shelf = `globalThis[Symbol.for('rte-ai-editor ${createHash('sha256').update(contents.join()).digest('hex').slice(0, 8)}')]`;
      const text = new MagicString(code);
      for (const { type, source, specifiers, start, end } of parseAst(code).body) {
        const pairs = () =>
          specifiers
            .map(({ local, imported, exported }) => `${(imported ?? exported).name}: ${local.name}`)
            .join(', ');
        if (chunk.isEntry && type === 'ExportNamedDeclaration')
          text.update(start, end, `${shelf} ??= { ${pairs()} };\nexport { ${publicNames.join(', ')} };`);
        else if (source?.value === `./${loader.fileName}`)
          text.update(start, end, `const { ${pairs()} } = ${shelf};`);
      }
      return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
    },
  };
}

/** Gives each export's variable the name that it is exported as, which halves CKEditor's long list of them. */
function exportedNames(code) {
  const pairs = /export\{([^}]*)\};?\s*$/.exec(code)?.[1].split(',') ?? [];
  const names = pairs.map((pair) => pair.split(' as ')).map(([own, given = own]) => [`$${own}`, given]);
  return { vars: { props: Object.fromEntries(names) } };
}

/** Terser saves 3% more than esbuild, but is too slow to run on everything. */
export const squeezeFirstLoad = {
  name: 'squeeze-first-load',
  renderChunk: (code, { name }) =>
    ['rte-ai-editor', 'ckeditor', 'start', 'merge', 'common', 'review', 'ai'].includes(name)
      ? minify(code, {
          // A second pass gains nothing on CKEditor, and would take long.
          compress: { passes: name === 'ckeditor' ? 1 : 2, comparisons: false },
          nameCache: name === 'ckeditor' ? exportedNames(code) : undefined,
          module: true,
          ecma: 2020,
          sourceMap: true,
          format: { ascii_only: true },
        })
      : null,
};
