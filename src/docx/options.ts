// The options and warnings of the export, and the check of its arguments.

import { invalidArgument } from '../protocol/errors.js';

/** Reports content that the exported file lacks, or has in another form. */
export interface DocxWarning {
  code:
    | 'image-not-embedded'
    | 'image-unreadable'
    | 'embed-left-out'
    | 'link-dropped'
    | 'table-flattened'
    | 'equation-as-text'
    | 'equation-simplified';
  message: string;
}

export interface DocxOptions {
  /** The title in the file's properties. It is not printed. */
  title?: string;
  /** The paper size. Default: `a4`. */
  pageSize?: 'a4' | 'letter';
  /** The absolute URL against which relative links are resolved. */
  baseUrl?: string;
  /**
   * Loads an image as the bytes of a PNG, JPEG, GIF or BMP. It is called for every image that is not already a data
   * URI in one of those formats. `width` is the image's `width` attribute. If it returns nothing or fails, the
   * image's alt text is exported instead.
   */
  loadImage?: (
    source: string,
    shown: { width?: number },
  ) => Uint8Array | undefined | Promise<Uint8Array | undefined>;
  /** Receives the fraction of the export that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Receives each warning. Default: `console.warn`. */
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
