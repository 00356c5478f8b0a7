// The demo and its server, straight from source: not minified, and built again in a moment. It is for development
// and single tests, and stays out of `dist/`, so that nothing else can take it for the real build.
import { copyFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { context } from 'esbuild';
import { entries } from './entries.mjs';

/** CKEditor comes from its own build for browsers. Bundling it would be most of the work of every rebuild. */
const builtCkeditor = {
  name: 'built-ckeditor',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^ckeditor5$/ }, () => ({ path: '/dist/ckeditor/ckeditor5.js', external: true })),
};

const targets = {
  cdn: { entryPoints: { ...entries.cdn, ...entries.standalone }, plugins: [builtCkeditor] },
  esm: { entryPoints: entries.esm, packages: 'external' },
  demo: { entryPoints: entries.demo },
  server: { entryPoints: entries.server, packages: 'external', platform: 'node' },
};

/** A folder that the server takes for its package, until this process ends. Node finds our packages from there. */
function makeRoot() {
  const root = resolve('node_modules/.cache/rte-ai-editor', `quick-${process.pid}`);
  const remove = () => rmSync(root, { recursive: true, force: true });
  remove();
  process.on('exit', remove);
  mkdirSync(join(root, 'dist'), { recursive: true });
  copyFileSync('package.json', join(root, 'package.json'));
  symlinkSync(resolve('demo'), join(root, 'demo'), 'junction');
  symlinkSync(resolve('node_modules/ckeditor5/dist/browser'), join(root, 'dist/ckeditor'), 'junction');
  return root;
}

async function builderOf(outdir, options) {
  const bundler = await context({
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.css': 'text' },
    sourcemap: true,
    logLevel: 'error',
    write: false,
    outdir,
    ...options,
  });
  let written = new Map();
  return {
    dispose: () => bundler.dispose(),
    /** Resolves to whether any file is new. */
    async build() {
      const { outputFiles } = await bundler.rebuild();
      const changed = outputFiles.filter(({ path, hash }) => written.get(path) !== hash);
      const before = written;
      written = new Map(outputFiles.map(({ path, hash }) => [path, hash]));
      for (const path of before.keys()) if (!written.has(path)) rmSync(path);
      for (const { path, contents } of changed) {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, contents);
      }
      return changed.length > 0;
    },
  };
}

/** A `root`, and a builder for each folder of its `dist/`. `options` has more for esbuild, by folder. */
export async function quickBuilders(options = {}) {
  const root = makeRoot();
  const builders = {};
  for (const [name, target] of Object.entries(targets))
    builders[name] = await builderOf(join(root, 'dist', name), { ...target, ...options[name] });
  return { root, builders };
}

/** Builds once, and resolves to the root. */
export async function quickBuild() {
  const { root, builders } = await quickBuilders();
  try {
    await Promise.all(Object.values(builders).map(({ build }) => build()));
  } finally {
    await Promise.all(Object.values(builders).map(({ dispose }) => dispose()));
  }
  return root;
}
