import type { DocxOptions } from '../../docx/options.js';
import { RteError } from '../../protocol/errors.js';

export interface Job extends Pick<DocxOptions, 'title' | 'pageSize' | 'baseUrl'> {
  html: string;
}

interface Converted {
  bytes: Uint8Array;
  /** The number of warnings of each code. */
  warnings: Record<string, number>;
}

/**
 * The result of an export. An error is returned as plain data, because it would lose its class when it is sent from a
 * worker thread.
 */
export type Outcome = Converted | { refusal: { code: string; message: string } };

const MOST_PIXELS = 40_000_000;

/**
 * Converts a WebP, AVIF or SVG image in a data URL to PNG for Word. It rejects if the optional `sharp` is not
 * installed. Any other URL gives `undefined`, and is never fetched.
 */
async function asPng(source: string): Promise<Uint8Array | undefined> {
  if (!/^data:image\/(?:webp|avif|svg)/i.test(source)) return undefined;
  const [{ default: sharp }, { bytesOf }] = await Promise.all([
    import('sharp'),
    import('../../docx/image-data.js'),
  ]);
  return sharp(bytesOf(source), { limitInputPixels: MOST_PIXELS }).png().toBuffer();
}

export async function convert({ html, ...options }: Job): Promise<Outcome> {
  const { htmlToDocx } = await import('../../docx/html-to-docx.js');
  const warnings: Converted['warnings'] = {};
  try {
    const bytes = await htmlToDocx(html, {
      ...options,
      loadImage: asPng,
      onWarning: ({ code }) => (warnings[code] = (warnings[code] ?? 0) + 1),
    });
    return { bytes, warnings };
  } catch (thrown) {
    if (thrown instanceof RteError) return { refusal: { code: thrown.code, message: thrown.message } };
    throw thrown;
  }
}
