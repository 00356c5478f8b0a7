import { createHash, randomUUID } from 'node:crypto';
import { access, mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import type sharp from 'sharp';
import { type StoredFile, urlOf } from './files.js';
import type { FileSource } from './types.js';

type Sharp = typeof sharp;

export interface Original {
  width: number;
  height: number;
  format: string;
}

/** The output format for each input format. Vector images have no entry, because they need no scaling. */
const OUTPUT = new Map<string, 'jpeg' | 'png' | 'webp' | 'gif' | 'avif'>([
  ['jpeg', 'jpeg'],
  ['png', 'png'],
  ['webp', 'webp'],
  ['gif', 'gif'],
  ['heif', 'avif'],
  ['tiff', 'png'],
]);

let loading: Promise<Sharp | undefined> | undefined;
/** The files being written, so that pages rendered at the same time share the work. */
const underway = new Map<string, Promise<void>>();

/** Loads the optional peer dependency `sharp`, or gives `undefined` if it is not installed. */
export function loadSharp(): Promise<Sharp | undefined> {
  return (loading ??= import('sharp').then(
    (module) => module.default,
    () => undefined,
  ));
}

/** Reads an image's format and its size after EXIF rotation. Rejects if the file is not an image. */
export async function measure(sharp: Sharp, file: StoredFile): Promise<Original> {
  const { autoOrient, format } = await sharp(file.path).metadata();
  return { ...autoOrient, format };
}

/**
 * Writes a file unless it exists. It is written under a temporary name and then renamed, so that nobody reads half a
 * file.
 */
async function writeOnce(path: string, write: (draft: string) => Promise<unknown>): Promise<void> {
  if (
    await access(path).then(
      () => true,
      () => false,
    )
  )
    return;
  const draft = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await write(draft);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/**
 * Writes a copy of the image scaled to `width` pixels, unless it exists, and returns its URL. Returns the original's
 * URL if the original is no wider, or has a format that is not scaled, such as SVG.
 */
export async function scaled(
  sharp: Sharp,
  source: FileSource,
  file: StoredFile,
  original: Original,
  width: number,
) {
  const format = OUTPUT.get(original.format);
  if (!format || width >= original.width) return file.url;
  const { root, baseUrl } = source.processed ?? {
    root: join(source.root, '_processed'),
    baseUrl: urlOf(source.baseUrl, '_processed'),
  };
  const stem = parse(file.path)
    .name.replace(/[^\w-]+/g, '-')
    .slice(0, 60);
  const hash = createHash('sha256').update(file.version).digest('hex').slice(0, 16);
  const name = `${stem}-${hash}-${width}.${format === 'jpeg' ? 'jpg' : format}`;
  const path = join(root, name);
  if (!underway.has(path)) {
    const animated = format === 'gif' || format === 'webp';
    const write = (draft: string) =>
      sharp(file.path, { animated }).autoOrient().resize({ width }).toFormat(format).toFile(draft);
    underway.set(
      path,
      writeOnce(path, write).finally(() => underway.delete(path)),
    );
  }
  await underway.get(path);
  return urlOf(baseUrl, name);
}
