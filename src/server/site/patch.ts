import { structuredPatch } from 'diff';

const latin1 = (text: string) => Buffer.from(text).toString('latin1');

/** A path as git reads it in a patch. A tab ends one that has spaces, and C's quotes hold any other odd one. */
function headerPath(path: string): string {
  const escaped = (sign: string) => `\\${sign.charCodeAt(0).toString(8).padStart(3, '0')}`;
  // eslint-disable-next-line no-control-regex
  const quoted = latin1(path).replace(/[\0-\x1f"\\\x7f]/g, escaped);
  return quoted !== latin1(path) ? `"${quoted}"` : path.includes(' ') ? `${quoted}\t` : quoted;
}

/**
 * A unified diff of a file's bytes, so it suits any encoding and line end. It has no `diff --git` line: git would then
 * take the path as relative to the top of the repository, and not to where `git apply` runs.
 */
export function patchOf(path: string, old: Buffer, next: Buffer): Buffer {
  const { hunks } = structuredPatch('', '', old.toString('latin1'), next.toString('latin1'), '', '', {
    context: 3,
  });
  if (!hunks.length) return Buffer.alloc(0);
  const range = (start: number, count: number) => `${count ? start : start - 1},${count}`;
  const lines = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return Buffer.from(
    [`--- ${headerPath(`a/${path}`)}`, `+++ ${headerPath(`b/${path}`)}`, ...lines, ''].join('\n'),
    'latin1',
  );
}
