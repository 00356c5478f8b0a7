import { RteError, invalidArgument, messageOf } from '../protocol/errors.js';
import { DOCX_TYPE, docxFileName } from './file.js';
import type { DocxOptions } from './options.js';
import { loadInPage } from './page-pictures.js';
import type { ReviewMarks } from './review/marks.js';

export interface ExportOptions extends DocxOptions {
  /** The name of the saved file. Default: the title, else `document.docx`. */
  fileName?: string;
  /** Whether the browser also saves the file. Default: true. */
  download?: boolean;
}

/** The part of an editor that the export reads. */
export interface Exportable {
  readonly value: string;
  readonly editor: { ui: { getEditableElement(): HTMLElement | undefined } } | undefined;
}

/** Makes the Word file from the page's HTML. The options already have their defaults. */
export type Converter = (html: string, options: DocxOptions) => Promise<Blob>;

const REVOKE_AFTER = 60_000;

export function notLoaded(cause: unknown): never {
  const message = `The Word export did not load (${messageOf(cause)}). Check the connection and try again.`;
  throw new RteError('load-failed', message, { cause });
}

export async function convertHere(html: string, options: DocxOptions, review?: ReviewMarks): Promise<Blob> {
  const { writeDocx } = await import('./html-to-docx.js').catch(notLoaded);
  const bytes = await writeDocx(html, { ...options, loadImage: options.loadImage ?? loadInPage }, { review });
  return new Blob([bytes as BlobPart], { type: DOCX_TYPE });
}

/** Wraps the editor's value in a page that states its language, so that Word checks the spelling in that language. */
export function pageOf({ value, editor }: Exportable): string {
  const { lang = '', dir } = editor?.ui.getEditableElement() ?? {};
  // `dir="ltr"` is not written: it is only the default, and would overrule the detected direction of a paragraph in
  // Hebrew, for example.
  return `<html lang="${lang.replace(/[^\w-]/g, '')}"${dir === 'rtl' ? ' dir="rtl"' : ''}><body>${value}`;
}

/** The page's URL, as the base for relative links. The query is left out, because it may contain a token. */
export const pageAddress = () => /^https?:[^?#]*/.exec(document.baseURI)?.[0];

function save(blob: Blob, download: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER);
}

export async function exportEditor(
  source: Exportable,
  { fileName, download, ...options }: ExportOptions,
  convert: Converter,
): Promise<Blob> {
  if (typeof (fileName ?? '') !== 'string') throw invalidArgument('"fileName" must be a string.');
  const baseUrl = options.baseUrl ?? pageAddress();
  const blob = await convert(pageOf(source), { ...options, baseUrl });
  if (download ?? true) save(blob, docxFileName(fileName || options.title));
  return blob;
}
