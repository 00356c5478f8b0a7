// `bundle.mjs NAME` writes one folder of `dist/`.
import { createRequire } from 'node:module';
import { transform } from 'esbuild';
import { build } from 'rolldown';
import { entries } from './entries.mjs';
import { chunksByStage, importInParallel, shareLoader } from './first-load.mjs';
import { licenceNotices } from './licence-notices.mjs';
import { minifyChunks } from './minify-chunks.mjs';
import { chunkFileNames, isRemainder, splitCkeditor } from './split-ckeditor/plugin.mjs';

/** The helper for decorators is named like a package, but comes with Rolldown. */
const isPackage = (id) => /^[@\w]/.test(id) && !/^@oxc-project\/runtime|\.(css|ts)$/.test(id);

/** A stylesheet becomes a string, to be adopted into shadow roots. */
const cssAsText = {
  name: 'css-as-text',
  transform: {
    filter: { id: /\.css$/ },
    async handler(source) {
      const { code } = await transform(source, { loader: 'css', minify: true, legalComments: 'none' });
      return { code, map: { mappings: '' } };
    },
  },
};

/** Lit's Node build is the same code with guards, so the bundle can also be imported on a server. */
const litForAnywhere = {
  name: 'lit-for-anywhere',
  resolveId: { filter: { id: /^@?lit/ }, handler: (id, importer) => createRequire(importer).resolve(id) },
  // Its stand-in for the DOM reads every global, which throws where storage is denied. Importing needs far less.
  load: {
    filter: { id: /ssr-dom-shim/ },
    handler: () => 'export class HTMLElement {} export const customElements = undefined;',
  },
};

/** Rolldown writes no source map for a chunk that only passes names on, or that holds its helpers. */
const mapForEach = {
  name: 'map-for-each',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle).filter(({ type, map }) => type === 'chunk' && !map)) {
      const fileName = `${chunk.fileName}.map`;
      const source = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' });
      this.emitFile({ type: 'asset', fileName, source });
      chunk.code += `\n//# sourceMappingURL=${fileName}`;
    }
  },
};

const common = {
  platform: 'browser',
  moduleTypes: { '.css': 'text' },
  transform: { target: 'es2022' },
  // It would copy a stylesheet into the chunk that uses it, and keep the first copy too.
  optimization: { inlineConst: false },
  experimental: { attachDebugInfo: 'none' },
};
const commonOutput = { charset: 'ascii', comments: { jsdoc: false } };
const inCdn = { dir: 'dist/cdn', sourcemap: true, sourcemapExcludeSources: true };

const forBundlers = {
  input: entries.esm,
  external: isPackage,
  output: { dir: 'dist/esm', sourcemap: true },
  plugins: [cssAsText, mapForEach],
};

const forPages = {
  input: entries.cdn,
  preserveEntrySignatures: 'allow-extension',
  // Counted as side effects, these would pull every feature into the first load.
  treeshake: { moduleSideEffects: (id) => (isRemainder(id) ? false : undefined) },
  output: { ...inCdn, chunkFileNames, minify: false },
  plugins: [
    litForAnywhere,
    splitCkeditor(),
    cssAsText,
    chunksByStage(),
    importInParallel,
    shareLoader(['RichTextEditor', 'defaultResolveAction']),
    minifyChunks(),
    mapForEach,
    licenceNotices('dist', 'dist/cdn'),
  ],
};

const standalone = { input: entries.standalone, output: { ...inCdn, minify: true, codeSplitting: false } };

const forNode = {
  input: entries.server,
  external: isPackage,
  platform: 'node',
  output: { dir: 'dist/server', sourcemap: true },
  plugins: [mapForEach],
};

const forDemo = {
  input: entries.demo,
  output: { dir: 'dist/demo', minify: true },
  plugins: [licenceNotices('dist/demo')],
};

const builds = { esm: [forBundlers], cdn: [forPages, standalone], server: [forNode], demo: [forDemo] };

for (const { output, ...options } of builds[process.argv[2]])
  await build({ ...common, ...options, output: { ...commonOutput, ...output } });
