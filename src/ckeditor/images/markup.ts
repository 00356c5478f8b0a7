import type { Editor, GHSViewAttributes, ModelElement, ModelWriter } from 'ckeditor5';
import { IMAGE_ATTRIBUTES, fileOf, flagOf, pixelsOf } from '../../protocol/images.js';
import type { ImageFile } from './provider.js';

export const ALIGNMENTS = ['left', 'center', 'right', 'block'] as const;
export type Alignment = (typeof ALIGNMENTS)[number];

export const BLOCK_CLASSES = ALIGNMENTS.map((alignment) => `image-${alignment}`);
export const INLINE_CLASS = 'image-inline';

/**
 * The HTML elements that make up an image. General HTML Support stores their attributes, except for those that a
 * CKEditor feature handles.
 */
type ImageTag = 'img' | 'figure' | 'link';
type Changes = Record<string, string | undefined>;

export const isBlock = (image: ModelElement) => image.name === 'imageBlock';

export function selectedImage(editor: Editor): ModelElement | null {
  return editor.plugins.get('ImageUtils').getClosestSelectedImageElement(editor.model.document.selection);
}

export function keyOf(image: ModelElement, part: ImageTag): string {
  if (part === 'link') return isBlock(image) ? 'htmlLinkAttributes' : 'htmlA';
  return part === 'img' ? 'htmlImgAttributes' : 'htmlFigureAttributes';
}

const heldBy = (image: ModelElement, part: ImageTag) =>
  (image.getAttribute(keyOf(image, part)) ?? {}) as GHSViewAttributes;

export const attributesOf = (image: ModelElement, part: ImageTag = 'img') =>
  (heldBy(image, part).attributes ?? {}) as Changes;

export const classesOf = (image: ModelElement, part: ImageTag) => heldBy(image, part).classes ?? [];

export const isManaged = (image: ModelElement) => !!fileOf(attributesOf(image));

/** Sets a model attribute of the image, or removes it if `value` is null or undefined. */
export function put(writer: ModelWriter, image: ModelElement, key: string, value: unknown): void {
  if (value == null) writer.removeAttribute(key, image);
  else if (JSON.stringify(value) !== JSON.stringify(image.getAttribute(key)))
    writer.setAttribute(key, value, image);
}

function hold(writer: ModelWriter, image: ModelElement, part: ImageTag, changes: GHSViewAttributes): void {
  const filled = Object.entries({ ...heldBy(image, part), ...changes }).filter(
    ([, held]) => Object.keys(held).length,
  );
  put(writer, image, keyOf(image, part), filled.length ? Object.fromEntries(filled) : undefined);
}

/** Sets HTML attributes on one of the image's elements. `undefined` removes an attribute. */
export function setAttributes(
  writer: ModelWriter,
  image: ModelElement,
  changes: Changes,
  part: ImageTag = 'img',
): void {
  const entries = Object.entries({ ...attributesOf(image, part), ...changes });
  hold(writer, image, part, {
    attributes: Object.fromEntries(entries.filter(([, value]) => value !== undefined)),
  });
}

export function setClasses(
  writer: ModelWriter,
  image: ModelElement,
  part: ImageTag,
  classes: string[],
): void {
  hold(writer, image, part, { classes: [...new Set(classes)] });
}

export function alignmentOf(image: ModelElement): Alignment | undefined {
  const classes = [...classesOf(image, 'figure'), ...classesOf(image, 'img')];
  return ALIGNMENTS.find((alignment) => classes.includes(`image-${alignment}`));
}

/**
 * Sets the alignment class. It goes on the element that had the previous one, since the site's styles expect it there.
 */
export function setAlignment(
  writer: ModelWriter,
  image: ModelElement,
  alignment: Alignment | undefined,
): void {
  const isOnImg = !isBlock(image) || classesOf(image, 'img').some((name) => BLOCK_CLASSES.includes(name));
  for (const part of ['img', 'figure'] as const) {
    const others = classesOf(image, part).filter((name) => !BLOCK_CLASSES.includes(name));
    const isHome = part === (isOnImg ? 'img' : 'figure');
    setClasses(writer, image, part, alignment && isHome ? [...others, `image-${alignment}`] : others);
  }
}

/**
 * Makes the image show a file. Its width, link and caption stay, and so does an alt text or title whose override flag
 * is set.
 */
export function setFile(writer: ModelWriter, image: ModelElement, file: ImageFile): void {
  const attributes = attributesOf(image);
  const [width, height] = [pixelsOf(file.width ?? undefined), pixelsOf(file.height ?? undefined)];
  const shownWidth = pixelsOf(image.getAttribute('width') as string) ?? width;
  const shownHeight = shownWidth && width && height && Math.max(1, Math.round((shownWidth * height) / width));
  const keepsAlt = flagOf(attributes, 'altOverride');
  const model = {
    src: file.src,
    width: shownWidth,
    height: shownHeight,
    srcset: undefined,
    sources: undefined,
  };
  for (const [key, value] of Object.entries(model)) put(writer, image, key, value?.toString());
  if (!keepsAlt) put(writer, image, 'alt', file.alt);
  const fileUid = file.fileUid?.toString() || undefined;
  setAttributes(writer, image, {
    [IMAGE_ATTRIBUTES.fileUid]: fileUid,
    [IMAGE_ATTRIBUTES.fileTable]: fileUid && (file.fileTable || 'sys_file'),
    ...(!flagOf(attributes, 'titleOverride') && { title: file.title || undefined }),
  });
}
