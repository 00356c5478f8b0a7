// The files that `review` is given: finding them, and reading one as `serve --documents` would.
import { realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { RteError } from '../../protocol/errors.js';
import { maskOf } from '../documents/documents.js';
import { isDocument, keysIn, readDocumentFile } from '../documents/folder.js';
import { isMarkdownName } from '../documents/markdown-file.js';
import { isRteError } from '../errors.js';

export interface Found {
  /** The real paths of the documents, sorted. */
  files: string[];
  /** The nearest folder that holds all the given paths. */
  folder: string;
  /** Whether that folder is itself one of them. */
  isWholeFolder: boolean;
  /** The given files that are no documents. */
  ignored: string[];
  /** The subfolders that could not be read. */
  failures: RteError[];
}

export const isWithin = (folder: string, path: string) => {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
};

export const keyOf = (folder: string, path: string) => relative(folder, path).replaceAll(sep, '/');

function unreadable(name: string, cause: unknown): RteError {
  const { code = 'no reason was given' } = cause as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR'
    ? new RteError('not-found', `There is no file or folder ${name}.`)
    : new RteError('document-unreadable', `${name} could not be read (${code}).`, { cause });
}

/** Throws for a path that is not there. A link within a folder is never followed, so nothing else is read. */
export async function findFiles(paths: string[]): Promise<Found> {
  const [files, ignored, failures] = [new Set<string>(), [] as string[], [] as RteError[]];
  const reals: string[] = [];
  let folder: string | undefined;
  for (const given of paths) {
    try {
      const path = await realpath(given);
      const kind = await stat(path);
      const skipped = (key: string, cause: unknown) => failures.push(unreadable(join(given, key), cause));
      if (kind.isDirectory()) for await (const key of keysIn(path, skipped)) files.add(join(path, key));
      else if (kind.isFile() && isDocument(path)) files.add(path);
      else {
        ignored.push(given);
        continue;
      }
      reals.push(path);
      folder ??= kind.isDirectory() ? path : dirname(path);
      while (!isWithin(folder, path) && dirname(folder) !== folder) folder = dirname(folder);
    } catch (thrown) {
      throw unreadable(given, thrown);
    }
  }
  if (!folder || !(files.size || failures.length))
    throw new RteError('not-found', `There is no HTML or Markdown file in ${paths.join(', ')}.`);
  return {
    files: [...files].sort(new Intl.Collator('en', { numeric: true }).compare),
    folder,
    isWholeFolder: reals.includes(folder),
    ignored,
    failures,
  };
}

/** Reads a file. `source` is what a page would get of it: its body, with placeholders for its script. */
export async function readSiteFile(path: string, name: string) {
  const { bytes, file, version } = await readDocumentFile(path, name).catch((thrown: unknown) => {
    throw isRteError(thrown) ? thrown : unreadable(name, thrown);
  });
  const valueFormat = isMarkdownName(path) ? ('markdown' as const) : undefined;
  const { html, restore } = await maskOf({ html: file.body, valueFormat });
  return {
    ...file,
    bytes,
    version,
    source: { html, valueFormat },
    bytesWith: (edited: string) => file.withBody(restore(edited)),
  };
}

export type SiteFile = Awaited<ReturnType<typeof readSiteFile>>;
