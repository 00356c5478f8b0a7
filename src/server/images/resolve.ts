import { isUnsafeUrl } from '../../html/policy/urls.js';
import { messageOf } from '../../protocol/errors.js';
import { IMAGE_ATTRIBUTES, QUALITY_SCALES, pixelsOf } from '../../protocol/images.js';
import { type StoredFile, locate } from './files.js';
import { type Original, loadSharp, measure, scaled } from './processing.js';
import type {
  FileSource,
  HtmlAttributes,
  ImageWarning,
  ParsedImage,
  Resolution,
  ResolvedImage,
} from './types.js';

type Report = (code: ImageWarning['code'], problem: string) => void;

const EDITOR_ATTRIBUTES: string[] = Object.values(IMAGE_ATTRIBUTES);

const without = (attributes: HtmlAttributes, names: string[]) =>
  Object.fromEntries(Object.entries(attributes).filter(([name]) => !names.includes(name)));

/**
 * The displayed size in pixels. A missing side follows from the aspect ratio. Returns `undefined` if the size is given
 * only in other units.
 */
function shownSize({ attributes }: ParsedImage, original: Original) {
  const [width, height] = [pixelsOf(attributes.width), pixelsOf(attributes.height)];
  if (!width && !height && (attributes.width || attributes.height)) return undefined;
  const ratio = original.width / original.height;
  const shownWidth = width ?? (height ? Math.max(1, Math.round(height * ratio)) : original.width);
  return { width: shownWidth, height: height ?? Math.max(1, Math.round(shownWidth / ratio)) };
}

/** The `src`, `width` and `height` to publish for a file, or `undefined` if the file is not an image. */
async function pictureOf(image: ParsedImage, file: StoredFile, files: FileSource, report: Report) {
  const scale = image.noScale ? 0 : QUALITY_SCALES[image.quality];
  const sharp = await loadSharp();
  if (!sharp) {
    if (scale) report('not-processed', 'is served at full size. Install "sharp" to have it scaled');
    return { src: file.url };
  }
  const original = await measure(sharp, file).catch(() => undefined);
  // Browsers can show BMP and ICO files although sharp cannot read them, so they are served unscaled.
  if (!original) return /\.(?:bmp|ico)$/i.test(file.path) ? { src: file.url } : undefined;
  const size = shownSize(image, original);
  if (!size) return { src: file.url };
  const picture = { src: file.url, width: String(size.width), height: String(size.height) };
  try {
    if (scale)
      picture.src = await scaled(sharp, files, file, original, Math.max(1, Math.round(size.width * scale)));
  } catch (thrown) {
    report('not-processed', `could not be scaled (${messageOf(thrown)}), so it is served at full size`);
  }
  return picture;
}

async function resolveFile(
  image: ParsedImage,
  shown: ResolvedImage,
  files: FileSource,
  report: Report,
): Promise<Resolution> {
  const record = await files.find(image.file!);
  if (record?.hidden) {
    report('file-hidden', 'is hidden, so it is left out');
    return 'remove';
  }
  const { alt: ownAlt = '', title: ownTitle = '' } = image.attributes;
  const alt = image.altOverride || !record ? ownAlt : (record.alt ?? '');
  const title = image.titleOverride ? ownTitle : record?.title;
  const standIn = (code: ImageWarning['code'], problem: string) => {
    report(code, `${problem}, so its alt text stands in for it`);
    return { ...shown, standIn: alt || ownAlt };
  };
  const file = typeof record?.path === 'string' ? await locate(files, record.path) : 'missing';
  if (file === 'missing') return standIn('file-not-found', 'is not in the file source');
  if (file === 'outside') return standIn('file-outside-source', 'lies outside the file source');
  const picture = await pictureOf(image, file, files, report);
  if (!picture) return standIn('file-unreadable', 'is damaged or is no image');
  // `srcset` and `sizes` are removed, because a browser would prefer them to the scaled file in `src`.
  const kept = without(shown.attributes, ['title', 'srcset', 'sizes']);
  const attributes = { ...kept, ...picture, alt, ...(title && { title }) };
  return { ...shown, attributes, zoomUrl: shown.zoomUrl === undefined ? undefined : file.url };
}

/**
 * Decides whether an image may be shown, and from which file. This is the only step of `renderImages` that checks URLs
 * and paths.
 */
export async function resolveImage(
  image: ParsedImage,
  files: FileSource,
  warn: (warning: ImageWarning) => void,
): Promise<Resolution> {
  const { file, figure, caption } = image;
  const { src = '', alt = '' } = image.attributes;
  const subject = file ? `The file ${file.fileTable}:${file.fileUid}` : `The image "${src}"`;
  const report: Report = (code, problem) =>
    warn({ code, message: `${subject.slice(0, 100)} ${problem}.`, file });

  const isLinkUnsafe = isUnsafeUrl(image.link?.href ?? '');
  if (isLinkUnsafe)
    report('unsafe-url', 'has a link that could run script or open a local file, so the link is dropped');
  const link = isLinkUnsafe ? undefined : image.link;
  const zooms = image.zoom && !link && !image.isInsideLink;
  const attributes = without(image.attributes, EDITOR_ATTRIBUTES);
  const shown: ResolvedImage = { attributes, link, figure, caption, zoomUrl: zooms ? src : undefined };
  if (file) return resolveFile(image, shown, files, report);

  if (isUnsafeUrl(src)) {
    report(
      'unsafe-url',
      'has an address that could run script or open a local file, so its alt text stands in for it',
    );
    return { ...shown, standIn: alt };
  }
  // An image in a data URL gets no zoom link: browsers refuse to open such a link, and an SVG in it could run script.
  if (!src || /^\W*data:/i.test(src)) shown.zoomUrl = undefined;
  return isLinkUnsafe || shown.zoomUrl ? shown : 'keep';
}
