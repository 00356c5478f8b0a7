// `npx rollup -c` writes every bundle in `dist/`. With `--environment NO_CLASSIC`, it leaves out the classic script.
import { createRequire } from 'node:module';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { transform } from 'esbuild';
import { minify } from 'oxc-minify';
import esbuild from 'rollup-plugin-esbuild';
import { laterIcons, pluginPackages } from './tools/ckeditor-packages.mjs';
import { joinChunks } from './tools/classic-script.mjs';
import { chunksByStage, importInParallel, isLaterPackage, shareEntry } from './tools/first-load.mjs';
import { licenceNotices } from './tools/licence-notices.mjs';
import { lightDom } from './tools/light-dom.mjs';

const target = 'es2022';
const typescript = () => esbuild({ target, include: /\.ts$/ });
/**
 * Whether a module stays an import of a package. `docx` is bundled instead, because installing it brings a `nanoid`
 * that demands Node 22, although its build never loads that.
 */
const isPackage = (id) => /^[@\w]/.test(id) && !/\.(css|ts)$|^docx(?:\/|$)/.test(id);

/** A stylesheet becomes a string, to be adopted into shadow roots. */
const cssAsText = {
  name: 'css-as-text',
  async transform(source, id) {
    if (!id.endsWith('.css')) return null;
    const { code } = await transform(source, { loader: 'css', minify: true, legalComments: 'none' });
    return { code: `export default ${JSON.stringify(code)};`, map: { mappings: '' } };
  },
};

/** Oxc's output is about 3% smaller than esbuild's, and far quicker to make than Terser's. */
const minified = {
  name: 'minify',
  async renderChunk(source, { fileName }) {
    const codegen = { asciiOnly: true, legalComments: 'eof' };
    const options = { module: true, sourcemap: true, compress: { target }, codegen };
    const { code, map, errors } = await minify(fileName, source, options);
    if (errors.length) this.error(`${fileName}: ${errors[0].message}`);
    return { code, map };
  },
};

/** Lit's Node build is the same code with guards, so with it the bundle can also be imported on a server. */
const litForAnywhere = {
  name: 'lit-for-anywhere',
  resolveId: (id, importer) => (/^@?lit/.test(id) ? createRequire(importer).resolve(id) : null),
  // Lit's stand-in for the DOM reads every global, which throws where storage is denied. An import needs only these.
  load: (id) =>
    id.includes('ssr-dom-shim')
      ? 'export class HTMLElement {} export const customElements = undefined;'
      : null,
};

/** Packages have circular imports and stray annotations that we cannot mend. */
function onwarn(warning, warn) {
  if (!(warning.id ?? warning.ids?.[0])?.includes('node_modules')) warn(warning);
}

const chunked = {
  manualChunks: chunksByStage(),
  onlyExplicitManualChunks: true,
  sourcemapExcludeSources: true,
};
const modules = {
  ...chunked,
  dir: 'dist/cdn',
  sourcemap: true,
  plugins: [importInParallel, shareEntry(['RichTextEditor', 'defaultResolveAction']), minified],
};
const classicScript = {
  ...chunked,
  dir: 'dist',
  format: 'cjs',
  dynamicImportInCjs: false,
  generatedCode: 'es2015',
  sourcemap: 'hidden',
  plugins: [minified, joinChunks('rte-ai-editor.global.js')],
};

const forScriptTags = (output) => ({
  input: { 'rte-ai-editor': 'src/index.ts', yjs: 'src/yjs.ts' },
  preserveEntrySignatures: 'allow-extension',
  // `ckeditor5` imports all its packages. Each must load only where one of its exports is used.
  treeshake: { moduleSideEffects: (id) => !id.includes('ckeditor5') },
  output,
  onwarn,
  plugins: [
    litForAnywhere,
    pluginPackages,
    laterIcons(isLaterPackage),
    nodeResolve({ browser: true }),
    cssAsText,
    commonjs(),
    typescript(),
    licenceNotices('dist', 'dist/cdn'),
  ],
});

export const builds = {
  cdn: forScriptTags(process.env.NO_CLASSIC ? modules : [modules, classicScript]),
  // This is built apart from the editor, so that it has no effect on how the editor's chunks are cut.
  prompts: {
    input: { prompts: 'src/prompts/index.ts' },
    output: { dir: 'dist/cdn', sourcemap: true, sourcemapExcludeSources: true, inlineDynamicImports: true },
    onwarn,
    plugins: [nodeResolve({ browser: true }), commonjs(), typescript(), minified],
  },
  esm: {
    input: {
      index: 'src/index.ts',
      harper: 'src/harper/index.ts',
      admin: 'src/admin/index.ts',
      docx: 'src/docx/index.ts',
      prompts: 'src/prompts/index.ts',
      yjs: 'src/yjs.ts',
    },
    external: isPackage,
    output: { dir: 'dist/esm', sourcemap: true },
    onwarn,
    plugins: [nodeResolve(), cssAsText, typescript()],
  },
  server: {
    input: {
      index: 'src/server/index.ts',
      cli: 'src/server/cli/main.ts',
      'docx-worker': 'src/server/export/docx-worker.ts',
      document: 'src/headless/index.ts',
    },
    // CKEditor is built in, with all that it imports, because its use of the browser's globals must be rewritten.
    external: (id, importer) =>
      isPackage(id) &&
      !/^(?:ckeditor5|@mixmark-io\/domino.*)$/.test(id) &&
      !/ckeditor5|domino|color-/.test(importer),
    treeshake: { moduleSideEffects: (id) => !id.includes('ckeditor5') },
    output: { dir: 'dist/server', sourcemap: true, sourcemapExcludeSources: true },
    onwarn,
    plugins: [nodeResolve(), cssAsText, commonjs(), typescript(), lightDom, licenceNotices('dist/server')],
  },
  demo: {
    input: {
      'read-document': 'demo/src/read-document.js',
      'markdown-file': 'demo/src/markdown-file.js',
      'html-diff': 'demo/src/html-diff.js',
    },
    output: { dir: 'dist/demo' },
    onwarn,
    plugins: [
      nodeResolve({ browser: true }),
      commonjs(),
      typescript(),
      minified,
      licenceNotices('dist/demo'),
    ],
  },
};

export default Object.values(builds);
