import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

/** The shell of an integrator: what `npm test` says about this checkout is left out. */
const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(package|lifecycle|config_local_prefix)|NODE_(ENV|TEST)|GIT_(DIR|INDEX|WORK))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  NG_CLI_ANALYTICS: 'false',
  npm_config_update_notifier: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** Resolves to what the command printed, or fails with it. */
export async function run(cwd, [command, ...args], variables) {
  const options = { cwd, env: { ...environment, ...variables }, maxBuffer: 2 ** 26 };
  try {
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (error) {
    throw Object.assign(new Error(`${error.message}\n${error.stdout}`), { stdout: error.stdout });
  }
}

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder outside the checkout, until the tests of the file end. */
export function outsideFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'rte-')));
  return folders.at(-1);
}

/** Packs `dist/` as it is. Building again would take it away from the tests that run beside these. */
export async function pack() {
  const folder = outsideFolder();
  const printed = await run('.', ['npm', 'pack', '--ignore-scripts', '--pack-destination', folder]);
  return join(folder, printed.trim().split('\n').at(-1));
}

/** Makes `folder` a project, and installs `packages` in it. */
export async function install(folder, packages, manifest) {
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module', ...manifest }));
  await run(folder, ['npm', 'install', '--include=dev', ...packages]);
  return folder;
}
