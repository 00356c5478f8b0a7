// Against the build, as it is packed.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, test } from 'node:test';
import { build } from 'esbuild';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import ts from 'typescript';
import { testInstalled } from './installed.mjs';
import { install, outsideFolder, pack, run } from './support.mjs';

const project = outsideFolder();
const root = join(project, 'node_modules/rte-ai-editor');
const read = (path) => readFileSync(resolve(root, path), 'utf8');
const json = (path) => JSON.parse(read(path));
const filesIn = (folder, pattern) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((file) => pattern.test(file))
    .map((file) => join(root, folder, file));
const inNode = (script) => run(project, [process.execPath, '--input-type=module', '--eval', script]);

// None of the optional peers is installed here. The install fails if a dependency demands a later Node than this one.
await install(project, ['--engine-strict', await pack(), '@types/node@20']);

describe('installed from npm pack', () => testInstalled(project));

test('Word files are written with no `docx` installed, which would bring a `nanoid` for Node 22', async () => {
  assert.equal(existsSync(join(project, 'node_modules/docx')), false);
  const script = `
    import { docxToHtml, htmlToDocx } from 'rte-ai-editor/docx';
    import { createAiServer } from 'rte-ai-editor/server';
    const ai = createAiServer({ logger: false });
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"html":"<p>Two</p>"}' };
    const served = await ai.fetch(new Request('http://localhost/api/export/docx', init));
    for (const file of [await htmlToDocx('<p>One</p>'), await served.arrayBuffer()])
      console.log((await docxToHtml(file)).html);
    await ai.close();`;
  assert.equal(await inNode(script), '<p>One</p>\n<p>Two</p>\n');
});

test('publint has nothing to say', async () => {
  const { messages, pkg } = await publint({ pkgDir: root, pack: false, level: 'suggestion' });
  assert.deepEqual(
    messages.map((message) => formatMessage(message, pkg, { color: false })),
    [],
  );
});

test('every entry imports in plain Node, and exports its public names only', async () => {
  const main = 'RichTextEditor defaultResolveAction';
  const expected = {
    '.': main,
    './server':
      'RteError anthropicResolver azureKeyVault azureOpenAiResolver bufferingCostSink createAiServer defaultResolveAction fileVault folderDocuments lmdbStore memoryVault openAiResolver redisStore redisVault regexFilter renderImages',
    './admin': 'RteError createAdminClient',
    './document': 'RteError openDocument',
    './docx': 'docxToHtml htmlToDocx',
    './harper': 'harperResolver',
    './prompts': 'promptResolver',
    './yjs': [...Object.keys(await import('yjs')), 'awarenessProtocol', 'sourceOf'].sort().join(' '),
    './angular': 'RteEditorDirective',
    './react': main,
    './vue': main,
    './dist/cdn/rte-ai-editor.js': main,
    './dist/rte-ai-editor.global.js': '',
  };
  const entries = Object.entries(json('package.json').exports).filter(([, target]) => target.default);
  const found = {};
  for (const path of new Set([...entries.map(([path]) => path), ...Object.keys(expected)])) {
    const script = `console.log(...Object.keys(await import('rte-ai-editor${path.slice(1)}')))`;
    found[path] = (await inNode(script)).trim();
  }
  assert.deepEqual(found, expected);
  await assert.rejects(inNode(`import 'rte-ai-editor/dist/server/cli.js'`), /ERR_PACKAGE_PATH_NOT_EXPORTED/);
});

/** Without `skipLibCheck`, so that our declarations are checked. Those of other packages are theirs to mend. */
function typeProblems(options) {
  const host = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => project,
    // As tsc does.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
  };
  const program = ts.createProgram([join(project, 'consumer.ts')], options, host);
  const ours = program
    .getSourceFiles()
    .filter(({ fileName }) => !/node_modules\/(?!rte-ai-editor\/)/.test(fileName));
  assert.ok(ours.some(({ fileName }) => fileName.endsWith('dist/types/index.d.ts')));
  const problems = ours.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  return problems.map((problem) => ts.formatDiagnostic(problem, host));
}

for (const [module, resolution] of [
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
]) {
  test(`the types are whole and exact, resolved as "${resolution}"`, () => {
    copyFileSync('test/package/consumer.ts', join(project, 'consumer.ts'));
    const flags = `--noEmit --strict --target es2022 --types node --module ${module} --moduleResolution ${resolution}`;
    const problems = typeProblems(ts.parseCommandLine(flags.split(' ')).options);
    assert.deepEqual(problems, []);
  });
}

test('a bundler keeps the import that registers the elements, and drops unused ones', async () => {
  async function bundle(contents) {
    const stdin = { contents, resolveDir: project };
    const options = { bundle: true, write: false, minify: true, format: 'esm', logLevel: 'error' };
    return (await build({ stdin, external: ['ckeditor5'], ...options })).outputFiles[0].text;
  }
  assert.match(await bundle(`import 'rte-ai-editor'`), /customElements\.define/);
  assert.equal(await bundle(`import 'rte-ai-editor/docx'; import 'rte-ai-editor/admin'`), '');
});

test('every script has a source map, which leads to sources in the package', () => {
  const scripts = filesIn('dist', /^(?!demo).*\.js$/);
  assert.deepEqual(
    scripts.filter((file) => !existsSync(`${file}.map`) || !read(file).includes('//# sourceMappingURL=')),
    [],
  );
  // The classic script has an index map, which holds the map of each of its chunks.
  const sourcesIn = ({ sources, sections }) => sources ?? sections.flatMap(({ map }) => map.sources);
  const sources = filesIn('dist', /\.map$/).flatMap((map) =>
    sourcesIn(json(map)).map((source) => resolve(dirname(map), source)),
  );
  const ours = sources.filter((source) => source.startsWith(join(root, 'src')));
  assert.ok(ours.length > scripts.length);
  assert.deepEqual(
    ours.filter((source) => !existsSync(source)),
    [],
  );
});

test('the data for IDEs has every element and attribute of the manifest', () => {
  const manifest = json('package.json');
  const outline = (elements) =>
    elements.map(({ tagName, name, attributes }) => [tagName ?? name, attributes.map(({ name }) => name)]);
  const expected = outline(json(manifest.customElements).modules[0].declarations);
  assert.ok(Object.fromEntries(expected)['rte-editor'].includes('ai-toolkit-url'));
  assert.deepEqual(outline(json(manifest['web-types']).contributions.html.elements), expected);
  assert.deepEqual(outline(json('dist/vscode.html-custom-data.json').tags), expected);
});

test('the notices name every package whose code is in the bundles', () => {
  const sources = filesIn('dist/cdn', /\.map$/).flatMap((map) => json(map).sources);
  const bundled = sources.flatMap((source) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? []);
  assert.ok(bundled.includes('dompurify'));
  for (const folder of ['dist', 'dist/cdn']) {
    const notices = read(`${folder}/THIRD-PARTY-NOTICES.txt`);
    // These two arrive inside the build of docx, where no source map shows them.
    const missing = [...new Set([...bundled, 'fflate', 'nanoid'])].filter(
      (name) => !notices.includes(`\n${name} `),
    );
    assert.deepEqual(missing, []);
  }
});
