// A loader for TypeScript would cost each test process a second or two. One esbuild run serves them all.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { basename, extname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { nameOf } from './groups.mjs';
import { scratchFolder } from './scratch.mjs';

const folder = realpathSync(scratchFolder());

const asInPlace = {
  name: 'as-in-place',
  setup({ onLoad, onResolve }) {
    onLoad({ filter: /\.(m?js|ts)$/, namespace: 'file' }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
      loader: extname(path) === '.ts' ? 'ts' : 'js',
    }));
    // The build is tested as it is. A path from the root is the page's, and a missing file is Node's to refuse.
    onResolve({ filter: /^\/|\/dist\/|\.mjs$/ }, ({ path, resolveDir, kind }) => {
      const file = resolve(resolveDir, path);
      if (file.startsWith(resolve('dist') + sep)) return { path: pathToFileURL(file).href, external: true };
      if (kind === 'dynamic-import' && !existsSync(file)) return { path, external: true };
    });
  },
};

const entriesOf = (groups) => ({
  name: 'groups',
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^group:/ }, ({ path }) => ({ path: path.slice(6), namespace: 'group' }));
    onLoad({ filter: /./, namespace: 'group' }, ({ path }) => ({
      contents: groups[path].map((file) => `import ${JSON.stringify(`./${file}`)};`).join('\n'),
      resolveDir: '.',
    }));
  },
});

/** For each group of test files, a script that runs them. It is there until this process ends. */
export async function bundled(groups) {
  await build({
    entryPoints: groups.map((group, nth) => ({ in: `group:${nth}`, out: nameOf(group) })),
    plugins: [entriesOf(groups), asInPlace],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    // What is loaded on demand stays so.
    splitting: true,
    // By `sideEffects` in package.json, importing a test would do nothing.
    ignoreAnnotations: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'error',
  });
  return groups.map((group) => join(folder, `${nameOf(group)}.mjs`));
}

const PLACE = new RegExp(`[^\\s(]*${basename(folder)}[^\\s(]*?([\\w.-]+\\.mjs):(\\d+):(\\d+)`, 'g');

/** Names the sources in a report's stack traces. Asked to do so, Node would read every map of every package. */
export async function* withSourcePlaces(report) {
  for await (const text of report)
    yield String(text).replace(PLACE, (place, script, line, column) => {
      const map = new SourceMap(JSON.parse(readFileSync(join(folder, `${script}.map`), 'utf8')));
      const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
      if (!originalSource) return place;
      return `${resolve(folder, originalSource)}:${originalLine + 1}:${originalColumn + 1}`;
    });
}
