import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';

const eslint = new ESLint({
  overrideConfig: { ...typescript.configs.disableTypeChecked, files: ['**/*.ts'] },
});

/** What the project's linter says of a file, if this were its text. */
async function rulesBrokenBy(filePath, text) {
  const [{ messages }] = await eslint.lintText(text, { filePath: `src/${filePath}` });
  return messages.map(({ ruleId }) => ruleId);
}

const cases = {
  'a layer above': [
    'review/status.ts',
    `export type { Registry } from '../ai/registry.js';`,
    'imports/layers',
  ],
  'a layer above, on demand': ['edits/work.ts', `void import('../storage/database.js');`, 'imports/layers'],
  'a later folder of the engine': [
    'edits/document/hash.ts',
    `export * from '../diff/tokens.js';`,
    'imports/layers',
  ],
  'a circle of types': [
    'edits/document/style.ts',
    `export type { Passage } from './passage.js';`,
    'imports/no-circle',
  ],
  'a private part of CKEditor': ['ckeditor/styles.ts', `Object(0)._clone();`, 'no-restricted-syntax'],
};

for (const [name, [file, text, rule]] of Object.entries(cases))
  test(`the linter refuses ${name}`, async () => assert.ok((await rulesBrokenBy(file, text)).includes(rule)));

test('the linter lets a layer import one below it', async () =>
  assert.deepEqual(await rulesBrokenBy('review/status.ts', `export * from '../edits/work.js';`), []));
