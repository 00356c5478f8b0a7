import { fields, optional, text } from '../../protocol/checks.js';
import { IMAGE_ATTRIBUTES, fileOf } from '../../protocol/images.js';
import { type Run, textOf } from '../document/block.js';
import { type ImageReference, altOf, isImageReference } from '../document/images.js';
import { type TreeElement, childElements, pointBeside } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { areRuns } from './content.js';
import { isHarmlessAttribute } from './harmless.js';
import { type Kind, ghostAt, highlightOver } from './kind.js';
import { sourcesIn } from './nodes.js';
import { type Summary, say } from './summary.js';
import { findElement } from './address.js';

/** Another picture for an image. */
interface NewFile {
  src: string;
  /** Its width divided by its height. */
  ratio?: number;
  /** Its place in the host's library. */
  fileUid?: string;
  fileTable?: string;
}

const isNewFile = fields({
  src: (src) => isHarmlessAttribute('src', src),
  ratio: optional((ratio) => typeof ratio === 'number' && ratio > 1e-5 && ratio < 1e5),
  fileUid: optional(text),
  fileTable: optional(text),
});

/** An edit that sets an image's picture or alternative text, or adds a caption to an image that has none. */
export interface ImageEdit {
  type: 'image';
  span: number;
  image: ImageReference;
  /** The alternative text that the image had. An edit of that text no longer fits if it has changed since. */
  was: string;
  alt?: string;
  caption?: Run[];
  file?: NewFile;
}

const captionOf = (image: TreeElement) => childElements(image).find(({ name }) => name === 'caption');

function setAlt(writer: TreeWriter, image: TreeElement, alt: string): void {
  const kept = Object(image.getAttribute('htmlImgAttributes')) as { attributes?: Record<string, string> };
  writer.setAttributes(image, { alt });
  if (!fileOf(kept.attributes ?? {})) return;
  // An image from the host's file library shows the library's alternative text, unless it is marked as
  // overridden.
  const attributes = { ...kept.attributes, [IMAGE_ATTRIBUTES.altOverride]: 'true' };
  writer.setAttributes(image, { htmlImgAttributes: { ...kept, attributes } });
}

/** Shows another picture in an image. Its width, link, position and caption stay. */
function setFile(writer: TreeWriter, image: TreeElement, { src, ratio, fileUid, fileTable }: NewFile): void {
  const kept = Object(image.getAttribute('htmlImgAttributes')) as { attributes?: Record<string, string> };
  const own = {
    [IMAGE_ATTRIBUTES.fileUid]: fileUid,
    [IMAGE_ATTRIBUTES.fileTable]: fileTable,
    sizes: undefined,
  };
  const entries = Object.entries({ ...kept.attributes, ...own }).filter(([, value]) => value !== undefined);
  const markup = Object.entries({ ...kept, attributes: Object.fromEntries(entries) }).filter(
    ([, part]) => Object.keys(part).length,
  );
  const width = Number(image.getAttribute('width'));
  writer.setAttributes(image, {
    src,
    height:
      image.getAttribute('height') && width && ratio ? String(Math.max(1, Math.round(width / ratio))) : null,
    ...(image.getAttribute('resizedWidth') ? { resizedHeight: null } : {}),
    srcset: null,
    sources: null,
    htmlImgAttributes: markup.length ? Object.fromEntries(markup) : null,
  });
}

function summariesOf({ alt, caption, file }: ImageEdit): Summary[] {
  const described = alt
    ? say('alt', 'Set the image’s alternative text to ‘{text}’', { text: alt })
    : say('noAlt', 'Remove the image’s alternative text');
  return [
    ...(file ? [say('replaceImage', 'Replace the image')] : []),
    ...(alt === undefined ? [] : [described]),
    ...(caption ? [say('caption', 'Add the caption ‘{text}’', { text: textOf(caption) })] : []),
  ];
}

export const image: Kind<ImageEdit> = {
  since: 2,
  fields: {
    image: isImageReference,
    was: text,
    alt: optional(text),
    caption: optional(areRuns),
    file: optional(isNewFile),
  },
  sanitise: (edit, sanitiser) => ({ ...edit, caption: edit.caption && sanitiser.runs(edit.caption) }),
  fits(edit, site) {
    const found = findElement(edit, site);
    if (!found || (edit.alt !== undefined && altOf(found) !== edit.was)) return false;
    return !edit.caption || (found.name === 'imageBlock' && !captionOf(found)?.childCount);
  },
  isDone: (edit, site) => !edit.caption && !edit.file && altOf(findElement(edit, site)!) === edit.alt,
  stage: () => 'move',
  apply(edit, site, writer) {
    const found = findElement(edit, site)!;
    return () => {
      if (edit.file) setFile(writer, found, edit.file);
      if (edit.alt !== undefined) setAlt(writer, found, edit.alt);
      if (!edit.caption) return;
      if (!captionOf(found)) writer.insert([writer.create('caption')], { parent: found, offset: 0 });
      writer.insert(edit.caption, { parent: captionOf(found)!, offset: 0 });
    };
  },
  describe: (edit) => ({
    summaries: summariesOf(edit),
    picture: edit.file?.src,
    sources: sourcesIn([{ attributes: { src: edit.file?.src } }]),
    notes: edit.alt !== undefined && edit.was ? [`${edit.was} → ${edit.alt}`] : [],
  }),
  draw(edit, site) {
    const found = findElement(edit, site);
    if (!found) return [];

    return [
      highlightOver(found, 'changed'),
      ghostAt(pointBeside(found, 'after'), 'label', summariesOf(edit)),
    ];
  },
};
