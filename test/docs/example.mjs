// Turns a how-to page into the project that its reader would have.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { marked } from 'marked';
import { BUILT_ROOT } from '../support/built.mjs';

/** The code blocks of a page. A block is a file if the paragraph before it is only a name in backticks and a colon. */
function readPage(path) {
  const markdown = readFileSync(path, 'utf8');
  const tokens = marked.lexer(markdown).filter(({ type }) => type !== 'space');
  const blocks = tokens.flatMap(({ type, lang, text }, at) =>
    type === 'code' ? [{ lang, code: `${text}\n`, file: /^`(\S+)`:$/.exec(tokens[at - 1].text)?.[1] }] : [],
  );
  return {
    files: Object.fromEntries(blocks.filter(({ file }) => file).map(({ file, code }) => [file, code])),
    codeIn: (language) => blocks.find(({ lang }) => lang === language).code,
    /** Returns `result` after checking that the page states it, so that the test and the page cannot drift apart. */
    promises(result) {
      assert.ok(markdown.includes(result), `${path} no longer says ${result}`);
      return result;
    },
  };
}

/** Writes the files of a page to a temporary folder, in which this package and Express are installed. */
export async function setUpExample(t, path) {
  const page = readPage(path);
  const folder = mkdtempSync(join(tmpdir(), 'rte-'));
  const stops = [];
  t.after(async () => {
    // A server that still runs could write to the folder while the folder is being removed.
    await Promise.all(stops.map((stop) => stop()));
    rmSync(folder, { recursive: true });
  });
  for (const [file, code] of Object.entries(page.files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), code);
  }
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(BUILT_ROOT, join(folder, 'node_modules/rte-ai-editor'), 'junction');
  symlinkSync(resolve('node_modules/express'), join(folder, 'node_modules/express'), 'junction');

  return {
    ...page,
    folder,
    read: (file) => readFileSync(join(folder, file), 'utf8'),
    /** Runs Node in the folder, with no variables but `env` and a free port. Resolves to the address that it prints. */
    async start(args, env) {
      const child = spawn(process.execPath, args, { cwd: folder, env: { PORT: '0', ...env } });
      const exited = once(child, 'exit');
      stops.push(() => (child.kill('SIGKILL'), exited));
      const printed = await Promise.race([once(child.stdout, 'data').then(String), text(child.stderr)]);
      return /http:\/\/127\.0\.0\.1:\d+\//.exec(printed)?.[0] ?? assert.fail(`It did not start: ${printed}`);
    },
  };
}
