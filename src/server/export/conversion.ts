import type { DocxOptions } from '../../docx/options.js';
import { RteError } from '../../protocol/errors.js';

export interface Job extends Omit<DocxOptions, 'onWarning'> {
  html: string;
}

export interface Converted {
  bytes: Uint8Array;
  /** How often each warning came up. */
  warnings: Record<string, number>;
}

/** An error loses its class on the way out of a thread, so a refusal travels as data. */
export type Outcome = Converted | { refusal: { code: string; message: string } };

export async function convert({ html, ...options }: Job): Promise<Outcome> {
  const { htmlToDocx } = await import('../../docx/html-to-docx.js');
  const warnings: Converted['warnings'] = {};
  try {
    const bytes = await htmlToDocx(html, {
      ...options,
      onWarning: ({ code }) => (warnings[code] = (warnings[code] ?? 0) + 1),
    });
    return { bytes, warnings };
  } catch (thrown) {
    if (thrown instanceof RteError) return { refusal: { code: thrown.code, message: thrown.message } };
    throw thrown;
  }
}
