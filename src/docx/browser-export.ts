import { RteError, messageOf } from '../protocol/errors.js';
import { DOCX_TYPE, docxFileName } from './file.js';
import type { DocxOptions } from './options.js';

export interface ExportOptions extends DocxOptions {
  /** Default: the title, else `document.docx`. */
  fileName?: string;
  /** Whether the browser also saves the file. Default: true. */
  download?: boolean;
}

/** What is exported: an editor. */
export interface Exportable {
  readonly value: string;
  readonly editor: { ui: { getEditableElement(): HTMLElement | undefined } } | undefined;
}

/** Makes the file from the page's HTML and the options, defaults filled in. */
export type Converter = (html: string, options: DocxOptions) => Promise<Blob>;

const REVOKE_AFTER = 60_000;

async function convertHere(html: string, options: DocxOptions): Promise<Blob> {
  const { htmlToDocx } = await import('./html-to-docx.js').catch((cause: unknown) => {
    const message = `The Word export did not load (${messageOf(cause)}). Check the connection and try again.`;
    throw new RteError('load-failed', message, { cause });
  });
  return new Blob([(await htmlToDocx(html, options)) as BlobPart], { type: DOCX_TYPE });
}

/** The value as a page that states its language, so that Word checks the spelling in that. */
function pageOf({ value, editor }: Exportable): string {
  const { lang = '', dir } = editor?.ui.getEditableElement() ?? {};
  // Left to right is only the page's default, and should not overrule a paragraph in Hebrew.
  return `<html lang="${lang.replace(/[^\w-]/g, '')}"${dir === 'rtl' ? ' dir="rtl"' : ''}><body>${value}`;
}

function save(blob: Blob, download: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER);
}

export async function exportEditor(
  source: Exportable,
  { fileName, download, ...options }: ExportOptions,
  convert: Converter = convertHere,
): Promise<Blob> {
  if (typeof (fileName ?? '') !== 'string')
    throw new RteError('invalid-argument', '"fileName" must be a string.');
  // The page's query may hold a token, and does not belong in a file.
  const baseUrl = options.baseUrl ?? /^https?:[^?#]*/.exec(document.baseURI)?.[0];
  const blob = await convert(pageOf(source), { ...options, baseUrl });
  if (download ?? true) save(blob, docxFileName(fileName || options.title));
  return blob;
}
