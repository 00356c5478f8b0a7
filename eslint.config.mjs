import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src`, each with the folders it may import. */
const layers = {
  protocol: [],
  i18n: ['protocol'],
  edits: ['protocol'],
  storage: ['protocol'],
  harper: ['edits', 'protocol'],
  editor: ['edits', 'i18n', 'protocol'],
  toolkit: ['edits', 'storage', 'docx', 'protocol'],
  history: ['edits', 'storage', 'protocol'],
  elements: ['toolkit', 'history', 'admin', 'docx', 'editor', 'edits', 'i18n', 'protocol'],
  docx: ['protocol'],
  admin: ['protocol'],
  angular: [],
  server: ['edits', 'docx', 'protocol'],
};

function layerRules([layer, allowed]) {
  const barred = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${layer}/ may import: ${allowed.join(', ')}.` },
  ];
  if (layer !== 'editor') {
    patterns.push({ regex: '^@?ckeditor', allowTypeImports: true, message: 'Only editor/ loads CKEditor.' });
  }
  if (layer !== 'elements') patterns.push({ regex: '^@?lit($|/)', message: 'Only elements/ uses Lit.' });
  else patterns.push({ regex: '^(\\.\\./){2}editor/', allowTypeImports: true, message: 'Use import().' });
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
    languageOptions: { parserOptions: { projectService: true } },
    // Lit binds the listeners in a template to their element.
    rules: { '@typescript-eslint/unbound-method': 'off' },
  },
  ...Object.entries(layers).map(layerRules),
  {
    files: ['src/{edits,protocol}/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'DOMParser'] },
  },
);
