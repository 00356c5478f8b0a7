import { RteError } from '../protocol/errors.js';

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
  /** Default: `console.warn`. */
  onWarning?: (warning: DocxWarning) => void;
}

export function checkArguments(html: unknown, { title, pageSize, baseUrl, onWarning }: DocxOptions): void {
  const problem =
    (typeof html !== 'string' && 'The HTML to export must be a string.') ||
    (typeof (title ?? '') !== 'string' && '"title" must be a string.') ||
    (!['a4', 'letter'].includes(pageSize ?? 'a4') && '"pageSize" must be "a4" or "letter".') ||
    (baseUrl != null && !URL.canParse(baseUrl) && '"baseUrl" must be an absolute URL.') ||
    (onWarning != null && typeof onWarning !== 'function' && '"onWarning" must be a function.');
  if (problem) throw new RteError('invalid-argument', problem);
}
