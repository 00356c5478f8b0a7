// `build.mjs [--clean] [PART...]` brings parts of `dist/` up to date, side by side. Without a name, all of them.
import { readdirSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { run } from './command.mjs';
import { ifChanged } from './if-changed.mjs';

const inputs = [
  ...['src', 'demo/src', 'tools', 'custom-elements.json'],
  ...['package.json', 'package-lock.json', 'node_modules/.package-lock.json'],
  ...readdirSync('.').filter((file) => /^tsconfig.*\.json$/.test(file)),
];

const bundle = (name, ...extras) => ({
  command: `node tools/bundle.mjs ${name}`,
  writes: [name, ...extras],
});

const parts = {
  cdn: bundle('cdn', 'THIRD-PARTY-NOTICES.txt'),
  esm: bundle('esm'),
  server: bundle('server'),
  demo: bundle('demo'),
  classic: {
    after: 'cdn',
    command: 'node tools/classic-script.mjs',
    writes: ['rte-ai-editor.global.js', 'rte-ai-editor.global.js.map'],
  },
  // `npm run lint` checks the types. ESLint and Angular need TypeScript 6, and this is four times as quick.
  types: {
    command: 'node node_modules/typescript-native/bin/tsc --noCheck --emitDeclarationOnly --declarationMap',
    writes: ['types'],
  },
  angular: { after: 'types', command: 'ngc --project tsconfig.angular.json', writes: ['angular'] },
  ide: { command: 'node tools/editor-data.mjs', writes: ['web-types.json', 'vscode.html-custom-data.json'] },
};

const remove = (path) => rmSync(path, { recursive: true, force: true });
const started = {};
const once = (name) => (started[name] ??= build(name));

async function build(name) {
  if (!parts[name]) throw new Error(`"${name}" is not one of ${Object.keys(parts).join(', ')}.`);
  const { after, command, writes } = parts[name];
  if (after) await once(after);
  const paths = writes.map((path) => `dist/${path}`);
  await ifChanged(name, { inputs, outputs: () => paths }, () => {
    paths.forEach(remove);
    return run(command);
  });
}

const { values, positionals } = parseArgs({
  options: { clean: { type: 'boolean' } },
  allowPositionals: true,
});
if (values.clean) remove('dist');
const outcomes = await Promise.allSettled((positionals.length ? positionals : Object.keys(parts)).map(once));
for (const { message } of new Set(outcomes.flatMap(({ reason }) => reason ?? []))) {
  console.error(message);
  process.exitCode = 1;
}
