import { escapeAnywhere } from '../../html/serialise.js';
import type { HtmlAttributes, ImageTemplate, ImageTemplates, ResolvedImage, TemplateTools } from './types.js';

// The value is converted to a string, because a host's template may pass a number.
const escape = (text: string) => escapeAnywhere(String(text));

function tag(name: string, attributes: Partial<HtmlAttributes>, content = ''): string {
  const written = Object.entries(attributes)
    .filter(([key, value]) => value != null && /^[^\s"'<>/=]+$/.test(key))
    .map(([key, value]) => ` ${key}="${escape(value!)}"`);
  return `<${name}${written.join('')}>${name === 'img' ? '' : `${content}</${name}>`}`;
}

const TOOLS: TemplateTools = { escape, tag };

const picture = ({ attributes, standIn }: ResolvedImage) =>
  standIn === undefined ? tag('img', attributes) : escape(standIn);

const linked = (image: ResolvedImage) => (image.link ? tag('a', image.link, picture(image)) : picture(image));

const zooming = (image: ResolvedImage) =>
  tag('a', { href: image.zoomUrl, class: 'image-zoom' }, picture(image));

const framed =
  (content: (image: ResolvedImage) => string): ImageTemplate =>
  (image) => {
    const { figure, caption } = image;
    if (!figure && !caption) return content(image);
    return tag(
      'figure',
      figure ?? {},
      content(image) + (caption ? tag('figcaption', caption.attributes, caption.html) : ''),
    );
  };

export const BUILT_IN: ImageTemplates = {
  plain: framed(picture),
  plainWithCaption: framed(picture),
  linked: framed(linked),
  linkedWithCaption: framed(linked),
  zoom: framed(zooming),
  zoomWithCaption: framed(zooming),
};

export function renderImage(image: ResolvedImage, templates: Partial<ImageTemplates> = {}): string {
  // When text replaces a missing image, the built-in template is used, because a host's template expects an image.
  if (image.standIn !== undefined) return BUILT_IN.linked(image, TOOLS);
  const kind = image.link ? 'linked' : image.zoomUrl ? 'zoom' : 'plain';
  const name = image.caption ? (`${kind}WithCaption` as const) : kind;
  return (templates[name] ?? BUILT_IN[name])(image, TOOLS);
}
