// Packs the CDN chunks into one classic script. esbuild keeps inlined chunks lazy, so CKEditor still starts only
// when an editor does.
import { build } from 'esbuild';

await build({
  stdin: {
    contents: `import { RichTextEditor, defaultResolveAction } from './dist/cdn/rte-ai-editor.js';
      globalThis.RichTextEditor ??= Object.assign(RichTextEditor, { defaultResolveAction });`,
    resolveDir: '.',
  },
  outfile: 'dist/rte-ai-editor.global.js',
  bundle: true,
  minify: true,
  sourcemap: true,
  sourcesContent: false,
  format: 'iife',
  // Without a byte order mark, a classic script is read in the page's encoding, whatever that is.
  banner: { js: '\ufeff' },
  target: 'es2022',
});
