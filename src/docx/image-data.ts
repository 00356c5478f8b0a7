// Reads the type and pixel size of an image from its bytes, for the formats that Word can show.

export interface ImageData {
  type: 'png' | 'jpg' | 'gif' | 'bmp';
  data: Uint8Array;
  width: number;
  height: number;
}

/** Returns the picture for an image's `src`, or `undefined` if it could not be loaded. */
export type PictureReader = (source: string) => ImageData | undefined;

type Header = Omit<ImageData, 'data'>;

/** Decodes the body of a data URI. */
export function bytesOf(uri: string): Uint8Array<ArrayBuffer> {
  const comma = uri.indexOf(',');
  // A data URI that is not base64, as an SVG often is, may hold non-ASCII characters. They stand for their UTF-8
  // bytes.
  const body = uri
    .slice(comma + 1)
    .replace(/[^\0-\x7f]+/g, encodeURIComponent)
    .replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const binary = /;\s*base64\s*$/i.test(uri.slice(0, comma)) ? atob(body) : body;
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function jpegHeader(view: DataView): Header | undefined {
  for (let at = 2; view.getUint8(at) === 0xff;) {
    const marker = view.getUint8(at + 1);
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return { type: 'jpg', height: view.getUint16(at + 5), width: view.getUint16(at + 7) };
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return undefined;
}

/** Walks a PNG's chunks up to the closing `IEND`. For a file that was cut short, it throws a `RangeError`. */
function isWholePng(view: DataView): boolean {
  let at = 8;
  while (view.getUint32(at + 4) !== 0x49454e44) at += 12 + view.getUint32(at);
  return at > 8;
}

function headerOf(view: DataView): Header | undefined {
  const magic = view.getUint32(0);
  if (magic === 0x89504e47 && isWholePng(view))
    return { type: 'png', width: view.getUint32(16), height: view.getUint32(20) };
  if (magic === 0x47494638)
    return { type: 'gif', width: view.getUint16(6, true), height: view.getUint16(8, true) };
  if (magic >>> 16 === 0x424d)
    return { type: 'bmp', width: view.getInt32(18, true), height: Math.abs(view.getInt32(22, true)) };
  return magic >>> 16 === 0xffd8 ? jpegHeader(view) : undefined;
}

/**
 * The image in a data URI, if Word can show it. The format is read from the bytes, since the URI's media type is
 * often wrong.
 */
export function readImage(uri: string): ImageData | undefined {
  try {
    return /^data:/i.test(uri) ? imageIn(bytesOf(uri)) : undefined;
  } catch {
    // The URI's base64 is malformed.
    return undefined;
  }
}

/** The image in some bytes, if they are a PNG, JPEG, GIF or BMP. */
export function imageIn(data: Uint8Array): ImageData | undefined {
  try {
    const header = headerOf(new DataView(data.buffer));
    return header && header.width > 0 && header.height > 0 ? { ...header, data } : undefined;
  } catch {
    // The data is cut short.
    return undefined;
  }
}
