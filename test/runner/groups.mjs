// Loading the server or Playwright takes longer than most test files do, so files share a process where they can.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { outsideFolder } from '../package/support.mjs';

/** Few enough that the cores still have work while one group waits. */
const MOST_FILES = 12;

const read = (file) => readFileSync(file, 'utf8');
/** Hooks and waits at the top of a file would hold for the others too. */
const needsOwnProcess = (file) => /^(?:before|after|await )|^const [^=]*= await /m.test(read(file));
const usesBrowser = (file) => file.startsWith('test/e2e/') || read(file).includes('e2e/support.mjs');

function chunksOf(files) {
  const count = Math.ceil(files.length / MOST_FILES);
  const edge = (nth) => Math.round((nth * files.length) / count);
  return Array.from({ length: count }, (_, nth) => files.slice(edge(nth), edge(nth + 1)));
}

/** The files to run, each of which is one of these test files or imports several. The slow kinds come first. */
export function grouped(files) {
  const folder = outsideFolder();
  const shared = files.filter((file) => !needsOwnProcess(file));
  const groups = [
    ...chunksOf(shared.filter(usesBrowser)),
    ...chunksOf(shared.filter((file) => !usesBrowser(file))),
  ];
  const entries = groups.map((group) => {
    if (group.length === 1) return group[0];
    const entry = join(folder, `${group[0].replace(/\W/g, '-')}-and-${group.length - 1}-more.mjs`);
    writeFileSync(entry, group.map((file) => `import ${JSON.stringify(pathToFileURL(file))};`).join('\n'));
    return entry;
  });
  return [...entries, ...files.filter(needsOwnProcess)];
}
