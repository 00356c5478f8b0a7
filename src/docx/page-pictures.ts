// The default `loadImage` for an export in the browser.

import { bytesOf, imageIn } from './image-data.js';

/** How many milliseconds one picture may take to load. */
const TIMEOUT = 15_000;
/** The greatest width in pixels of a converted picture, which is enough to be sharp in print. */
const WIDEST = 2400;
const MOST_PIXELS = 16_000_000;

/**
 * Converts a picture to PNG by drawing it on a canvas. It rejects for a picture from another origin that does not
 * allow CORS.
 */
async function drawn(source: string, width: number | undefined, signal: AbortSignal): Promise<Uint8Array> {
  const image = Object.assign(new Image(), { crossOrigin: 'anonymous', src: source });
  signal.addEventListener('abort', () => image.removeAttribute('src'));
  await image.decode();
  // An SVG may have no size of its own, and then gets the browser's default size.
  const [ownWidth, ownHeight] = [image.naturalWidth || 300, image.naturalHeight || 150];
  // The picture is drawn at twice its stated width, for sharpness. With no stated width it is not enlarged, since
  // Word would then show it larger.
  const scale = Math.min(
    Math.max(1, (2 * (width ?? 0)) / ownWidth),
    WIDEST / ownWidth,
    Math.sqrt(MOST_PIXELS / ownWidth / ownHeight),
  );
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [ownWidth, ownHeight].map((size) =>
    Math.max(1, Math.round(size * scale)),
  ) as [number, number];
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return new Uint8Array(await blob!.arrayBuffer());
}

async function fetched(source: string, signal: AbortSignal): Promise<Uint8Array | undefined> {
  if (/^data:/i.test(source)) return bytesOf(source);
  const response = await fetch(source, { signal, cache: 'force-cache' });
  return response.ok ? new Uint8Array(await response.arrayBuffer()) : undefined;
}

/**
 * Loads a picture with the page's own access rights. It returns the original bytes if Word can show them, and
 * otherwise a PNG.
 */
export async function loadInPage(
  source: string,
  { width }: { width?: number },
): Promise<Uint8Array | undefined> {
  const signal = AbortSignal.timeout(TIMEOUT);
  // A Content Security Policy may forbid `fetch` for a URL that it allows in `<img>`, so a failed fetch falls back
  // to drawing.
  const bytes = await fetched(source, signal).catch(() => null);
  if (bytes === undefined || signal.aborted) return undefined;
  return bytes && imageIn(bytes) ? bytes : drawn(source, width, signal);
}
