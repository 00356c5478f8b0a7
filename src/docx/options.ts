import { invalidArgument } from '../protocol/errors.js';

/** Something that the Word file lacks, or has in another form. */
export interface DocxWarning {
  code: 'image-not-embedded' | 'image-unreadable' | 'embed-left-out' | 'link-dropped' | 'table-flattened';
  message: string;
}

export interface DocxOptions {
  /** The title in the file's properties. It is not printed. */
  title?: string;
  /** Default: `a4`. */
  pageSize?: 'a4' | 'letter';
  /** What relative links are relative to. */
  baseUrl?: string;
  /**
   * Gives the bytes of a PNG, JPEG, GIF or BMP for an image that is none of those in a data URI. `width` is the one
   * that its tag states. With nothing, or if it fails, the image's alt text stands in.
   */
  loadImage?: (
    source: string,
    shown: { width?: number },
  ) => Uint8Array | undefined | Promise<Uint8Array | undefined>;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Default: `console.warn`. */
  onWarning?: (warning: DocxWarning) => void;
}

export function checkArguments(
  html: unknown,
  { title, pageSize, baseUrl, onWarning, loadImage, onProgress }: DocxOptions,
): void {
  const [notFunction] =
    Object.entries({ onWarning, loadImage, onProgress }).find(
      ([, value]) => value != null && typeof value !== 'function',
    ) ?? [];
  const problem =
    (typeof html !== 'string' && 'The HTML to export must be a string.') ||
    (typeof (title ?? '') !== 'string' && '"title" must be a string.') ||
    (!['a4', 'letter'].includes(pageSize ?? 'a4') && '"pageSize" must be "a4" or "letter".') ||
    (baseUrl != null && !URL.canParse(baseUrl) && '"baseUrl" must be an absolute URL.') ||
    (notFunction && `"${notFunction}" must be a function.`);
  if (problem) throw invalidArgument(problem);
}
