import { z } from 'zod';
import { DOCX_TYPE, WARNINGS_HEADER, docxFileName } from '../../docx/file.js';
import { RteError } from '../../protocol/errors.js';
import type { Logger } from '../log.js';
import { httpUrl, validate } from '../validate.js';
import { ExportThreads } from './threads.js';

const optional = <Value>(schema: z.ZodType<Value>) =>
  schema.nullish().transform((value) => value ?? undefined);

const exportRequest = z.object({
  html: z.string(),
  title: optional(z.string()),
  fileName: optional(z.string()),
  pageSize: optional(z.enum(['a4', 'letter'])),
  baseUrl: optional(httpUrl),
});

/**
 * The Content-Disposition header of a download. It has the file name in ASCII for old clients, and in full as RFC 8187
 * specifies.
 */
function attachment(name: string): string {
  const plain = name.replace(/[^\w .()-]/gu, '_');
  const encoded = encodeURIComponent(name).replace(/['()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

/** Returns the function that answers the JSON body of an export request. */
export function createDocxExport(logger: Logger): (body: unknown, signal: AbortSignal) => Promise<Response> {
  const threads = new ExportThreads(logger);
  return async (body, signal) => {
    const { fileName, ...job } = validate(exportRequest, body, 'invalid-request', 'the export request');
    const outcome = await threads.run(job, signal);
    if ('refusal' in outcome) throw new RteError(outcome.refusal.code, outcome.refusal.message);
    const warnings = Object.entries(outcome.warnings).map(([code, count]) => `${code}=${count}`);
    return new Response(outcome.bytes as BodyInit, {
      headers: {
        'Content-Type': DOCX_TYPE,
        'Content-Disposition': attachment(docxFileName(fileName || job.title)),
        'Cache-Control': 'no-store',
        ...(warnings.length && { [WARNINGS_HEADER]: warnings.join(', ') }),
      },
    });
  };
}
