import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRules } from './tools/import-rules.mjs';

/** The folders of `src`, each with the folders it may import. */
const layers = {
  protocol: [],
  html: ['protocol'],
  numbering: ['html'],
  i18n: ['protocol'],
  storage: ['protocol'],
  admin: ['protocol'],
  equations: ['html'],
  edits: ['html', 'protocol'],
  replies: ['edits', 'html', 'protocol'],
  'style-guide': ['replies', 'edits', 'protocol'],
  prompts: ['replies', 'edits', 'html', 'protocol'],
  docx: ['equations', 'replies', 'edits', 'numbering', 'html', 'protocol'],
  harper: ['edits', 'html', 'protocol'],
  source: ['edits', 'html', 'protocol'],
  collaboration: ['source', 'edits', 'storage', 'html', 'protocol'],
  ckeditor: ['source', 'equations', 'edits', 'numbering', 'i18n', 'html', 'protocol'],
  review: ['replies', 'edits', 'storage', 'html', 'protocol'],
  history: ['source', 'edits', 'storage', 'html', 'protocol'],
  ai: ['review', 'style-guide', 'replies', 'edits', 'storage', 'docx', 'html', 'protocol'],
  headless: ['ai', 'review', 'ckeditor', 'style-guide', 'replies', 'edits', 'html', 'protocol'],
  elements: [
    'ai',
    'review',
    'history',
    'collaboration',
    'admin',
    'docx',
    'ckeditor',
    'replies',
    'edits',
    'i18n',
    'html',
    'protocol',
  ],
  server: [
    'review',
    'collaboration',
    'prompts',
    'headless',
    'harper',
    'style-guide',
    'source',
    'replies',
    'edits',
    'docx',
    'html',
    'protocol',
  ],
  angular: [],
  typings: ['elements'],
};

/** The same for the folders of the engine. */
const engineLayers = {
  'edits/document': [],
  'edits/anchors': ['edits/document'],
  'edits/changes': ['edits/document'],
  'edits/warnings': ['edits/document', 'edits/changes'],
  'edits/diff': ['edits/document', 'edits/changes', 'edits/warnings'],
  'edits/notes': ['edits/document', 'edits/changes', 'edits/diff'],
  'edits/compare': ['edits/document', 'edits/changes', 'edits/diff'],
};

function packageRules(layer) {
  const patterns = [];
  if (layer !== 'ckeditor')
    patterns.push({
      regex: '^@?ckeditor',
      allowTypeImports: true,
      message: 'Only ckeditor/ loads CKEditor.',
    });
  if (layer !== 'elements') patterns.push({ regex: '^@?lit($|/)', message: 'Only elements/ uses Lit.' });
  else patterns.push({ regex: '^(\\.\\./)+ckeditor/', allowTypeImports: true, message: 'Use import().' });
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default typescript.config(
  { ignores: ['**/dist', '**/.angular'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    // The globals above are enough for the rules. With `lib`, thousands more would be declared for each file.
    languageOptions: { parserOptions: { project: true, lib: [] } },
    plugins: { imports: importRules },
    rules: {
      // Lit binds the listeners in a template to their element.
      '@typescript-eslint/unbound-method': 'off',
      'imports/layers': ['error', layers, engineLayers],
      'imports/no-circle': 'error',
      // Any other import of a type loads its file, which would pull a lazy chunk into the first load.
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  ...Object.keys(layers).map(packageRules),
  {
    files: ['src/{edits,equations,replies,style-guide,protocol,prompts,source}/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'DOMParser', 'Buffer', 'process'] },
  },
  {
    files: ['src/{ckeditor,elements}/**/*.ts'],
    ignores: ['src/ckeditor/internals/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression > Identifier.property[name=/^_/], Literal[value=/^_(?!blank$)[a-z]\\w+$/]',
          message: 'CKEditor’s private parts are used in ckeditor/internals/ alone.',
        },
      ],
    },
  },
);
