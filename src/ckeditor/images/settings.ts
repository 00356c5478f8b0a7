import type { ModelElement, ModelWriter } from 'ckeditor5';
import { IMAGE_ATTRIBUTES, type ImageQuality, flagOf, pixelsOf, qualityOf } from '../../protocol/images.js';
import * as markup from './markup.js';

/** What the properties dialog edits. */
export interface ImageSettings {
  width: number | undefined;
  height: number | undefined;
  alignment: markup.Alignment | undefined;
  alt: string;
  altOverride: boolean;
  title: string;
  titleOverride: boolean;
  quality: ImageQuality;
  noScale: boolean;
  zoom: boolean;
  href: string;
  linkTarget: string;
  linkTitle: string;
  linkClass: string;
}

export function readSettings(image: ModelElement): ImageSettings {
  const text = (key: string) => (image.getAttribute(key) ?? '') as string;
  const attributes = markup.attributesOf(image);
  const link = markup.attributesOf(image, 'link');
  return {
    width: pixelsOf(text('width')),
    height: pixelsOf(text('height')),
    alignment: markup.alignmentOf(image),
    alt: text('alt'),
    altOverride: flagOf(attributes, 'altOverride'),
    title: attributes.title ?? '',
    titleOverride: flagOf(attributes, 'titleOverride'),
    quality: qualityOf(attributes),
    noScale: flagOf(attributes, 'noScale'),
    zoom: flagOf(attributes, 'zoom'),
    href: text('linkHref'),
    linkTarget: link.target ?? '',
    linkTitle: link.title ?? '',
    linkClass: markup.classesOf(image, 'link').join(' '),
  };
}

/** Writes only what differs from `before`, so that everything else stays exactly as it was stored. */
export function writeSettings(
  writer: ModelWriter,
  image: ModelElement,
  before: ImageSettings,
  now: ImageSettings,
): void {
  const differs = (...keys: (keyof ImageSettings)[]) => keys.some((key) => before[key] !== now[key]);
  const put = (key: string, value?: unknown) => markup.put(writer, image, key, value);
  const set = (name: string, value: string, part?: 'link') =>
    markup.setAttributes(writer, image, { [name]: value || undefined }, part);

  if (differs('width', 'height')) {
    put('width', now.width?.toString());
    put('height', now.height?.toString());
    // A size that was set with the resize handles would override the new width and height, so it is removed.
    for (const key of ['resizedWidth', 'resizedHeight']) put(key);
  }
  if (differs('alignment')) {
    markup.setAlignment(writer, image, now.alignment);
    put('imageStyle');
  }
  if (differs('alt')) put('alt', now.alt);
  if (differs('title')) set('title', now.title);
  if (differs('quality')) set(IMAGE_ATTRIBUTES.quality, now.quality);
  for (const flag of ['altOverride', 'titleOverride', 'noScale', 'zoom'] as const)
    if (differs(flag)) set(IMAGE_ATTRIBUTES[flag], now[flag] ? 'true' : '');

  if (differs('href')) put('linkHref', now.href || undefined);
  if (!now.href) return differs('href') ? put(markup.keyOf(image, 'link')) : undefined;
  if (differs('linkTarget')) set('target', now.linkTarget, 'link');
  if (differs('linkTitle')) set('title', now.linkTitle, 'link');
  if (differs('linkClass')) markup.setClasses(writer, image, 'link', now.linkClass.match(/\S+/g) ?? []);
}
