// The editor's `exportDocx()`. It has the file made either in the browser or by our server.

import { RteError, invalidArgument, warn } from '../protocol/errors.js';
import { type HeadersOption, call, connectionLost, failureOf } from '../protocol/http.js';
import {
  type Converter,
  type ExportOptions,
  type Exportable,
  convertHere,
  exportEditor,
  notLoaded,
} from './browser-export.js';
import { DOCX_TYPE, WARNINGS_HEADER } from './file.js';
import type { DocxWarning } from './options.js';
import type { ReviewMarks } from './review/marks.js';
import type { OwnItem } from './version/hashes.js';

export interface ExportDocxOptions extends ExportOptions {
  /** The export route of our server, such as `/api/export/docx`. Without it, the browser makes the file. */
  url?: string;
  /** Exports pending suggestions as tracked changes and comments. The browser then makes the file, even with `url`. */
  review?: boolean;
}

/** What the editor adds to an export. */
interface Exporting {
  /** A hash that names the document. */
  documentId: string;
  /** For an export with suggestions: their marks, and the suggestions in the order of their numbers. */
  marks?: ReviewMarks;
  items?: OwnItem[];
}

/** The warnings that the server counted in its response header. */
function warningsIn(response: Response): DocxWarning[] {
  return [...(response.headers.get(WARNINGS_HEADER) ?? '').matchAll(/([a-z-]+)=(\d+)/g)].map(
    ([, code, count]) => ({
      code: code as DocxWarning['code'],
      message: `The server reported ${count} × ${code}: the Word file lacks that content, or has it as plain text.`,
    }),
  );
}

/** A converter that posts the HTML to the server's export route. */
function onServer(url: string, headers: HeadersOption | null, fileName?: string): Converter {
  return async (html, { onWarning = ({ code, message }) => warn(code, message), ...options }) => {
    const body = { html, fileName, ...options };
    const response = await call(url, {
      body,
      headers,
      accept: DOCX_TYPE,
      signal: new AbortController().signal,
    });
    if (!response.ok) throw await failureOf(response);
    const blob = await response.blob().catch((thrown) => Promise.reject(connectionLost(thrown)));
    // A proxy's sign-in page also comes with status 200. A real Word file is a ZIP archive, and starts with "PK".
    if ((await blob.slice(0, 2).text()) !== 'PK')
      throw new RteError(
        'server-error',
        'The server’s answer is no Word file. Check that "url" is that of the export route.',
      );
    for (const warning of warningsIn(response)) onWarning(warning);
    return blob;
  };
}

export function exportDocx(
  element: Exportable & { aiToolkitHeaders: HeadersOption | null },
  { url, review, ...options }: ExportDocxOptions,
  { marks, documentId, items = [] }: Exporting,
): Promise<Blob> {
  if (typeof (review ?? false) !== 'boolean') throw invalidArgument('"review" must be true or false.');
  const convert: Converter =
    url && !marks
      ? onServer(url, element.aiToolkitHeaders, options.fileName)
      : (html, own) => convertHere(html, own, marks);
  return exportEditor(element, options, async (html, own) => {
    const file = await convert(html, own);
    const { withStamp } = await import('./version/add-stamp.js').catch(notLoaded);
    const bytes = await withStamp(new Uint8Array(await file.arrayBuffer()), documentId, items);
    return new Blob([bytes as BlobPart], { type: DOCX_TYPE });
  });
}
