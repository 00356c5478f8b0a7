import { bytesOf, imageIn } from './image-data.js';

const PATIENCE = 15_000;
/** In pixels. Twice the width of a page is sharp in print. */
const WIDEST = 2400;
const MOST_PIXELS = 16_000_000;

/** Rejects for a picture from another origin that does not let the page read it. */
async function drawn(source: string, width: number | undefined, signal: AbortSignal): Promise<Uint8Array> {
  const image = Object.assign(new Image(), { crossOrigin: 'anonymous', src: source });
  signal.addEventListener('abort', () => image.removeAttribute('src'));
  await image.decode();
  // An SVG may have no size of its own. With no stated width, the file would show more pixels as a larger picture.
  const [ownWidth, ownHeight] = [image.naturalWidth || 300, image.naturalHeight || 150];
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

/** A picture as the page may read it: its own bytes if Word can show them, and else drawn as a PNG. */
export async function loadInPage(
  source: string,
  { width }: { width?: number },
): Promise<Uint8Array | undefined> {
  const signal = AbortSignal.timeout(PATIENCE);
  // A page's policy may forbid fetching what it allows as an image.
  const bytes = await fetched(source, signal).catch(() => null);
  if (bytes === undefined || signal.aborted) return undefined;
  return bytes && imageIn(bytes) ? bytes : drawn(source, width, signal);
}
