/**
 * The attributes of an `<img>` that comes from the host's image library. The editor writes them, and the server reads
 * them.
 */
export const IMAGE_ATTRIBUTES = {
  fileUid: 'data-htmlarea-file-uid',
  fileTable: 'data-htmlarea-file-table',
  zoom: 'data-htmlarea-zoom',
  noScale: 'data-noscale',
  quality: 'data-quality',
  altOverride: 'data-alt-override',
  titleOverride: 'data-title-override',
} as const;

/**
 * For each quality, the width of the scaled file divided by the displayed width. With `none`, the file is not scaled.
 */
export const QUALITY_SCALES = { none: 0, low: 0.9, standard: 1, retina: 2, ultra: 3, print: 6 } as const;

export type ImageQuality = keyof typeof QUALITY_SCALES;

/** A file in the host's library. */
export interface FileReference {
  fileUid: string;
  fileTable: string;
}

type Attributes = Readonly<Record<string, string | undefined>>;

export function fileOf(attributes: Attributes): FileReference | undefined {
  const fileUid = attributes[IMAGE_ATTRIBUTES.fileUid]?.trim();
  const fileTable = attributes[IMAGE_ATTRIBUTES.fileTable]?.trim() || 'sys_file';
  return fileUid ? { fileUid, fileTable } : undefined;
}

/** A flag is on when it is `true`, `1`, or there without a value. Anything else is off. */
export function flagOf(
  attributes: Attributes,
  flag: 'zoom' | 'noScale' | `${'alt' | 'title'}Override`,
): boolean {
  return /^(?:true|1|)$/i.test(attributes[IMAGE_ATTRIBUTES[flag]]?.trim() ?? 'false');
}

export function qualityOf(attributes: Attributes): ImageQuality {
  const stated = attributes[IMAGE_ATTRIBUTES.quality]?.trim().toLowerCase() ?? '';
  return Object.hasOwn(QUALITY_SCALES, stated) ? (stated as ImageQuality) : 'standard';
}

/** Reads a `width` or `height` as a number of pixels. Returns `undefined` for a percentage or any other unit. */
export function pixelsOf(length: string | number | undefined): number | undefined {
  const [, amount] = /^\s*(\d{1,6}(?:\.\d+)?)(?:px)?\s*$/.exec(String(length)) ?? [];
  return Math.round(Number(amount)) || undefined;
}
