import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { transform } from 'esbuild';
import esbuild, { minify } from 'rollup-plugin-esbuild';
import { entries } from './tools/entries.mjs';
import { chunksByStage, importInParallel, shareLoader, squeezeFirstLoad } from './tools/first-load.mjs';
import { chunkFileNames, isRemainder, splitCkeditor } from './tools/split-ckeditor/plugin.mjs';
import { licenceNotices } from './tools/licence-notices.mjs';

const typescript = () => esbuild({ target: 'es2022', include: /\.ts$/ });
const isPackage = (id) => /^[@\w]/.test(id) && !/\.(css|ts)$/.test(id);

/** A stylesheet becomes a string, to be adopted into shadow roots. */
const cssAsText = {
  name: 'css-as-text',
  async transform(source, id) {
    if (!id.endsWith('.css')) return null;
    const { code } = await transform(source, { loader: 'css', minify: true, legalComments: 'none' });
    return { code: `export default ${JSON.stringify(code)};`, map: { mappings: '' } };
  },
};

/** Lit's Node build is the same code with guards, so the bundle can also be imported on a server. */
function litForAnywhere() {
  const { resolveId } = nodeResolve({ exportConditions: ['node'] });
  return {
    name: 'lit-for-anywhere',
    resolveId: { ...resolveId, filter: { id: /^@?lit/ } },
    // Its stand-in for the DOM reads every global, which throws where storage is denied. Importing needs far less.
    load: (id) =>
      id.includes('ssr-dom-shim')
        ? 'export class HTMLElement {} export const customElements = undefined;'
        : null,
  };
}

const forBundlers = {
  input: entries.esm,
  external: isPackage,
  output: { dir: 'dist/esm', sourcemap: true },
  plugins: [nodeResolve(), cssAsText, typescript()],
};

const forPages = {
  input: entries.cdn,
  preserveEntrySignatures: 'allow-extension',
  // Counted as side effects, these would pull every feature into the first load.
  treeshake: { moduleSideEffects: (id) => !isRemainder(id) },
  output: {
    dir: 'dist/cdn',
    sourcemap: true,
    sourcemapExcludeSources: true,
    chunkFileNames,
    manualChunks: chunksByStage(),
    onlyExplicitManualChunks: true,
  },
  plugins: [
    litForAnywhere(),
    splitCkeditor(),
    nodeResolve({ browser: true }),
    cssAsText,
    commonjs(),
    typescript(),
    importInParallel,
    shareLoader(['RichTextEditor', 'defaultResolveAction']),
    minify({ target: 'es2022' }),
    squeezeFirstLoad,
    licenceNotices('dist', 'dist/cdn'),
  ],
  onwarn(warning, warn) {
    const inDependency = (warning.id ?? warning.ids?.[0])?.includes('node_modules');
    if (!inDependency) warn(warning);
  },
};

const standalone = {
  input: entries.standalone,
  output: { dir: 'dist/cdn', sourcemap: true, sourcemapExcludeSources: true, inlineDynamicImports: true },
  plugins: [nodeResolve({ browser: true }), typescript(), minify({ target: 'es2022' })],
};

const forNode = {
  input: entries.server,
  external: isPackage,
  output: { dir: 'dist/server', sourcemap: true },
  plugins: [nodeResolve(), typescript()],
};

const forDemo = {
  input: entries.demo,
  output: { dir: 'dist/demo' },
  plugins: [nodeResolve(), minify(), licenceNotices('dist/demo')],
};

const builds = { esm: forBundlers, cdn: [forPages, standalone], server: forNode, demo: forDemo };

/** `tools/build.mjs` asks for one build at a time, with `--configOnly NAME`. */
export default ({ configOnly }) => builds[configOnly];
