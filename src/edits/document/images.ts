import { count, fields, optional, text } from '../../protocol/checks.js';
import { hashOf } from './hash.js';
import { type TreeElement, childElements, comparePaths, rootOf } from './tree.js';

/**
 * Identifies an image, or another block without text, relative to a text block, because only text can be tracked and
 * anchored. It is stored as plain JSON.
 */
export interface ImageReference {
  /** The hash of the image's URL. */
  source: string;
  /** For a block that is no image, such as a rule, its name. All such blocks of one name count as having one URL. */
  name?: string;
  /** How many images in the document have this URL. */
  twins: number;
  /**
   * Which of the images with this URL is meant. 0 is the first one in or after the block that the change refers to. If
   * `isFirst` is set, 0 is the first one in the whole document.
   */
  nth: number;
  isFirst?: true;
}

export const isImageReference = fields({ source: text, name: optional(text), twins: count, nth: count });

export const isImage = ({ name }: TreeElement) => name === 'imageBlock' || name === 'imageInline';

export function altOf(image: TreeElement): string {
  const alt = image.getAttribute('alt');
  return typeof alt === 'string' ? alt : '';
}

export const imagesIn = (parent: TreeElement): TreeElement[] =>
  childElements(parent).flatMap((child) => (isImage(child) ? [child] : imagesIn(child)));

/** The childless elements of one name. */
export const objectsNamed = (parent: TreeElement, name: string): TreeElement[] =>
  childElements(parent).flatMap((child) =>
    child.name === name && !child.childCount ? [child] : objectsNamed(child, name),
  );

/** Caches the hash of each image's URL, because a `data:` URL can be megabytes long. */
const hashes = new WeakMap<TreeElement, { address: unknown; hash: string }>();

function sourceOf(image: TreeElement): string {
  const address = isImage(image) ? image.getAttribute('src') : image.name;
  if (!hashes.has(image) || hashes.get(image)!.address !== address)
    hashes.set(image, { address, hash: hashOf(String(address)) });
  return hashes.get(image)!.hash;
}

function onwardsFrom(block: TreeElement, images: TreeElement[]): TreeElement[] {
  const start = block.getPath();
  return images.filter((image) => comparePaths(image.getPath(), start) >= 0);
}

/** Creates a reference to an image, relative to a block. `all` lists every image, or every object of its name. */
export function referenceTo(image: TreeElement, block: TreeElement, all: TreeElement[]): ImageReference {
  const source = sourceOf(image);
  const twins = all.filter((other) => sourceOf(other) === source);
  const nth = twins.length > 1 ? onwardsFrom(block, twins).indexOf(image) : 0;
  return {
    source,
    ...(!isImage(image) && { name: image.name }),
    twins: twins.length,
    ...(nth < 0 ? { nth: twins.indexOf(image), isFirst: true } : { nth }),
  };
}

/**
 * Resolves a reference. It fails if the number of images with that URL has changed, since the count would then
 * be unreliable.
 */
export function findImage(
  { source, name, twins, nth, isFirst }: ImageReference,
  block: TreeElement,
): TreeElement | undefined {
  const all = name ? objectsNamed(rootOf(block), name) : imagesIn(rootOf(block));
  const found = all.filter((image) => sourceOf(image) === source);
  if (found.length !== twins) return undefined;
  return (twins === 1 || isFirst ? found : onwardsFrom(block, found))[nth];
}
