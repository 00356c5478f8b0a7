import { readFileSync, readdirSync } from 'node:fs';
import { relative, sep } from 'node:path';

const withSlashes = (path) => path.replaceAll(sep, '/');

export const testFiles = () =>
  readdirSync('test', { recursive: true })
    .filter((file) => /\.test\.m?js$/.test(file))
    .map((file) => `test/${withSlashes(file)}`)
    .sort();

export const runsInNode = (file) => file.endsWith('.mjs');

/** A test of what only the real build has, such as its chunks or the tarball, says so in its first line. */
export const needsBuild = (file) => readFileSync(file, 'utf8').startsWith('// Against the build');

/** These install the package into a project, and build or check there for minutes. */
export const installsPackage = (file) => /^test\/(?:package|frameworks)\//.test(file);

/** The test files in a folder, or with these characters in their path. */
export function filesMatching(word) {
  const part = withSlashes(relative('.', word));
  const inFolder = testFiles().filter((file) => file.startsWith(`${part}/`));
  return inFolder.length ? inFolder : testFiles().filter((file) => file.includes(part));
}
