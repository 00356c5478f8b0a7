// Loading the server, Playwright or CKEditor and warming it up takes longer than many test files do, so files share a
// process or a page where they can.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runsInNode } from './files.mjs';
import { scratchFolder } from './scratch.mjs';

/** Few enough that no group is left running alone at the end. */
const MOST_FILES = { drivingBrowser: 4, inNode: 12, inPage: 6 };

const read = (file) => readFileSync(file, 'utf8');
/** Hooks and waits at the top of a file would hold for the others too. A file with another reason says so. */
const runsAlone = (file) => /^(?:before|after|await |\/\/ Alone)|^const [^=]*= await /m.test(read(file));
const drivesBrowser = (file) => file.startsWith('test/e2e/') || read(file).includes('e2e/support.mjs');
const kindOf = (file) => (!runsInNode(file) ? 'inPage' : drivesBrowser(file) ? 'drivingBrowser' : 'inNode');

function chunksOf(files, most) {
  const count = Math.ceil(files.length / most);
  const edge = (nth) => Math.round((nth * files.length) / count);
  return Array.from({ length: count }, (_, nth) => files.slice(edge(nth), edge(nth + 1)));
}

/** These test files in groups. The slow kinds come first. */
export function grouped(files) {
  const shared = files.filter((file) => !runsAlone(file));
  const groupsOf = (kind) =>
    chunksOf(
      shared.filter((file) => kindOf(file) === kind),
      MOST_FILES[kind],
    );
  return [
    ...groupsOf('inPage'),
    ...groupsOf('drivingBrowser'),
    ...files.filter(runsAlone).map((file) => [file]),
    // The server's tests mostly wait, which costs nothing while others are running.
    ...groupsOf('inNode').reverse(),
  ];
}

/** A file name for a group, without its ending. */
export const nameOf = ([first, ...more]) =>
  first.replace(/\.m?js$/, '').replaceAll('/', '-') + (more.length ? `-and-${more.length}-more` : '');

/** What Web Test Runner opens, one page each: these test files, or scripts that import several. */
export function pagesFor(files) {
  const folder = scratchFolder();
  return grouped(files).map((group) => {
    if (group.length === 1) return group[0];
    const script = join(folder, `${nameOf(group)}.js`);
    writeFileSync(script, group.map((file) => `import '/${file}';`).join('\n'));
    return script;
  });
}
