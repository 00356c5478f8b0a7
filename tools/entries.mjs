/** The entry files of each folder in `dist/`, by the name that they get there. */
export const entries = {
  /** In `cdn/` too, but built apart, so that it has no say in how the editor's first load is cut. */
  standalone: { prompts: 'src/prompts/index.ts' },
  cdn: { 'rte-ai-editor': 'src/index.ts' },
  esm: {
    index: 'src/index.ts',
    harper: 'src/harper/index.ts',
    admin: 'src/admin/index.ts',
    docx: 'src/docx/index.ts',
    prompts: 'src/prompts/index.ts',
  },
  server: {
    index: 'src/server/index.ts',
    cli: 'src/server/cli/main.ts',
    'docx-worker': 'src/server/export/docx-worker.ts',
  },
  demo: { 'read-document': 'demo/src/read-document.js', 'html-diff': 'demo/src/html-diff.js' },
};
