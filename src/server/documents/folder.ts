import { constants } from 'node:fs';
import { access, open, readFile, readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { isRteError, systemFailure } from '../errors.js';
import type { Caller } from '../resolver.js';
import { replaceFile, withLock } from '../safe-file.js';
import { aFunction, validate } from '../validate.js';
import {
  type Change,
  type Documents,
  digestOf,
  documentChanged,
  formatMismatch,
  noSuchDocument,
} from './documents.js';
import { OPENING_BYTES, readHtmlFile, titleOf } from './html-file.js';
import { isMarkdownName, markdownTitleOf, readMarkdownFile } from './markdown-file.js';

const MOST_FILES = 5000;
const MOST_BYTES = 20 * 1024 * 1024;
const LONGEST_TITLE = 200;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'];

type FolderOf = (caller: Caller) => string | null | undefined;

const isShown = (name: string) => /^[^.\\\0][^\\\0]*$/.test(name) && name !== 'node_modules';
export const isDocument = (name: string) => /\.html?$/i.test(name) || isMarkdownName(name);

function unlessMissing(thrown: unknown): undefined {
  if (!NOT_THERE.includes((thrown as NodeJS.ErrnoException).code!)) throw thrown;
}

/**
 * The path of the file with this key, if there is one. Symbolic links and other spellings of a path are refused,
 * because a second key for a file would give it a second ledger and different roles.
 */
export async function fileIn(root: string, key: string): Promise<string | undefined> {
  if (!key.split('/').every(isShown)) return undefined;
  const path = join(root, key);
  const isReal = (await realpath(path).catch(unlessMissing)) === path;
  return isReal && (await stat(path)).isFile() ? path : undefined;
}

const pathOf = (root: string | undefined, key: string) =>
  root && isDocument(key) ? fileIn(root, key) : undefined;

/** The keys of the documents in a folder. A subfolder that cannot be read goes to `skipped`, and only the root throws. */
export async function* keysIn(
  root: string,
  skipped?: (key: string, cause: unknown) => void,
  prefix = '',
): AsyncGenerator<string> {
  const entries = await readdir(join(root, prefix), { withFileTypes: true }).catch((thrown: unknown) => {
    if (!prefix) throw thrown;
    skipped?.(prefix, thrown);
    return [];
  });
  for (const entry of entries.filter(({ name }) => isShown(name))) {
    if (entry.isDirectory()) yield* keysIn(root, skipped, `${prefix}${entry.name}/`);
    else if (entry.isFile() && isDocument(entry.name)) yield prefix + entry.name;
  }
}

async function titleAt(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(OPENING_BYTES), 0, OPENING_BYTES, 0);
    const title = await (isMarkdownName(path) ? markdownTitleOf : titleOf)(buffer.subarray(0, bytesRead));
    return title.replace(/\s+/g, ' ').trim().slice(0, LONGEST_TITLE).toWellFormed();
  } finally {
    await file.close();
  }
}

async function listedKeys(root: string): Promise<string[]> {
  const tooLarge = (kind: string) =>
    new RteError(
      'folder-too-large',
      `The folder has over ${MOST_FILES.toLocaleString('en')} ${kind} files. Choose one within it.`,
    );
  const [html, markdown]: [string[], string[]] = [[], []];
  for await (const key of keysIn(root)) {
    (isMarkdownName(key) ? markdown : html).push(key);
    if (html.length > MOST_FILES) throw tooLarge('HTML');
  }
  if (markdown.length <= MOST_FILES) return [...html, ...markdown];
  // Too many Markdown files must not take away the list from a site that serves the folder for its HTML.
  if (html.length) return html;
  throw tooLarge('Markdown');
}

async function list(root: string) {
  const keys = await listedKeys(root);
  const documents = [];
  for (const key of keys.sort(new Intl.Collator('en', { numeric: true }).compare))
    documents.push({ key, title: (await titleAt(join(root, key)).catch(() => '')) || key });
  return documents;
}

function assertFits(key: string, size: number): void {
  if (size > MOST_BYTES)
    throw new RteError('document-too-large', `${key} is over the limit of 20 MiB for a file.`);
}

export async function readDocumentFile(path: string, key: string) {
  assertFits(key, (await stat(path)).size);
  const bytes = await readFile(path);
  return {
    bytes,
    file: (isMarkdownName(key) ? readMarkdownFile : readHtmlFile)(bytes, key),
    version: digestOf(bytes),
  };
}

async function save(path: string, key: string, { html, version: loadedVersion, valueFormat }: Change) {
  // A program that knows only HTML would otherwise write that over a Markdown file.
  if (isMarkdownName(key) !== (valueFormat === 'markdown')) throw formatMismatch(isMarkdownName(key));
  const { file, version } = await readDocumentFile(path, key);
  if (version !== loadedVersion) throw documentChanged();
  if (html === file.body) return { version };
  const bytes = file.withBody(html);
  assertFits(key, bytes.length);
  // Write permission is checked first, because replacing by rename would overwrite even a read-only file.
  await access(path, constants.W_OK);
  await replaceFile(path, bytes, {
    like: await stat(path),
    // The file is compared once more just before it is replaced, because other programs ignore our lock and may have
    // saved meanwhile.
    async lastCheck() {
      if (digestOf(await readFile(path)) !== version) throw documentChanged();
    },
  });
  return { version: digestOf(bytes) };
}

/**
 * Offers the HTML and Markdown files in a folder and its subfolders as documents, with their relative paths as keys. For a whole
 * page, the document is the content of its body. All users share the folder, unless `directory` is a function that
 * gives each tenant its own.
 */
export function folderDocuments(directory: string | FolderOf): Required<Documents> {
  const schema = z.union(
    [
      z
        .string()
        .min(1)
        .transform((path) => resolve(path)),
      aFunction<FolderOf>(),
    ],
    'expected a path or a function',
  );
  const given = validate(schema, directory, 'invalid-option', 'the folder of folderDocuments');

  async function inFolder<Result>(caller: Caller, what: string, work: (root?: string) => Promise<Result>) {
    const folder = typeof given === 'string' ? given : given(caller);
    try {
      // A tenant's own folder may not exist yet, and then counts as empty. A folder that all users share must exist.
      const finding = folder ? realpath(folder) : undefined;
      return await work(await (typeof given === 'string' ? finding : finding?.catch(unlessMissing)));
    } catch (thrown) {
      throw isRteError(thrown) ? thrown : systemFailure('document-unavailable', what, thrown);
    }
  }

  return {
    id: typeof given === 'string' ? given : '',
    list: (caller) => inFolder(caller, 'The folder', async (root) => (root ? list(root) : [])),
    load: (caller, key) =>
      inFolder(caller, key, async (root) => {
        const path = await pathOf(root, key);
        if (!path) return null;
        const { file, version } = await readDocumentFile(path, key);
        return {
          html: file.body,
          version,
          frame: file.frame,
          ...(isMarkdownName(key) && { valueFormat: 'markdown' }),
        };
      }),
    save: (caller, key, change) =>
      inFolder(caller, key, async (root) => {
        const path = await pathOf(root, key);
        if (!path) throw noSuchDocument(key);
        return withLock(path, () => save(path, key, change));
      }),
  };
}
