// `npm run t` should answer in seconds, and Rollup takes half a minute. So single tests get the same entry files from
// esbuild, with CKEditor's own build for browsers. Nothing else uses this: `npm test` runs against `dist/`.
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { builds } from '../../rollup.config.mjs';
import { WRITTEN_FOR_BROWSERS, onLightDom } from '../../tools/light-dom.mjs';

const prebuiltCkeditor = {
  name: 'prebuilt-ckeditor',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^ckeditor5$/ }, () => ({ path: '/dist/ckeditor/ckeditor5.js', external: true })),
};

const CKEDITOR = resolve('node_modules/ckeditor5/dist/browser/ckeditor5.js');

const lightDom = {
  name: 'light-dom',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(?:ckeditor5|@mixmark-io\/domino)/ }, ({ path }) => ({
      path: path === 'ckeditor5' ? CKEDITOR : createRequire(import.meta.url).resolve(path),
    }));
    onLoad({ filter: WRITTEN_FOR_BROWSERS }, async ({ path }) => {
      const tsconfigRaw = readFileSync('tsconfig.json', 'utf8');
      const bound = await onLightDom(readFileSync(path, 'utf8'), {
        loader: extname(path).slice(1),
        tsconfigRaw,
      });
      return bound && { contents: bound.code };
    });
  },
};

const folders = {
  cdn: { entryPoints: { ...builds.cdn.input, ...builds.prompts.input }, plugins: [prebuiltCkeditor] },
  esm: { entryPoints: builds.esm.input, packages: 'external' },
  server: { entryPoints: builds.server.input, packages: 'external', platform: 'node', plugins: [lightDom] },
  demo: { entryPoints: builds.demo.input },
};

/** Resolves to a folder that is laid out like the package, and that lasts until this process ends. */
export async function quickBuild() {
  // The folder is inside `node_modules`, so that Node finds our dependencies from it.
  const root = mkdtempSync(resolve('node_modules/.quick-build-'));
  process.on('exit', () => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'dist'));
  copyFileSync('package.json', join(root, 'package.json'));
  symlinkSync(resolve('demo'), join(root, 'demo'), 'junction');
  symlinkSync(resolve('node_modules/ckeditor5/dist/browser'), join(root, 'dist/ckeditor'), 'junction');
  const common = {
    bundle: true,
    splitting: true,
    format: 'esm',
    sourcemap: true,
    loader: { '.css': 'text' },
  };
  for (const [name, options] of Object.entries(folders))
    await build({ ...common, ...options, target: 'es2022', outdir: join(root, 'dist', name) });
  return root;
}
