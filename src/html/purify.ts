// Sanitises HTML that will be put into the live DOM. Each function returns the `<body>` of a separate document, in
// which nothing runs or loads until the caller moves its nodes into the page.
import DOMPurify, { type Config } from 'dompurify';
import { type ImageRule, cleanNodes } from './clean.js';
import { MATHML, MATHML_ATTRIBUTES } from './policy/mathml.js';
import { CHAT_WIDGET, MARKDOWN_BOX, READ_ONLY, REPLY_NAMES } from './policy/outside-content.js';
import { mayLoadImage } from './policy/urls.js';
import { writeHtml } from './serialise.js';
import type { HtmlNode } from './tree.js';

export interface ImagePolicy {
  /** The hosts from which a person has allowed images to load. */
  hosts: readonly string[];
  /** Whether a person has given this very address. Such an image is kept, whatever its host. */
  isGiven?: (source: string) => boolean;
  /** The sources of images that the document already has. They are removed from a reply, so that none is doubled unasked. */
  present?: ReadonlySet<string>;
}

export const mayLoad = (source: string, { hosts, isGiven }: ImagePolicy) =>
  mayLoadImage(source, hosts, document.baseURI) || !!isGiven?.(source);

const purify = (html: string, config: Config) =>
  DOMPurify.sanitize(html, { ...config, RETURN_DOM: true }) as HTMLElement;

const parse = (html: string) => new DOMParser().parseFromString(`<body>${html}`, 'text/html').body;

const keepOnly = (html: string, { tags, attributes }: typeof REPLY_NAMES) =>
  purify(html, { ALLOWED_TAGS: tags, ALLOWED_ATTR: attributes });

/** The names for a reply with equations, or with the boxes of a Markdown document. */
const WITH_OBJECTS = {
  tags: [...REPLY_NAMES.tags, 'span', ...MATHML.layoutTags, ...MATHML.tokenTags, 'mfenced'],
  attributes: [
    ...REPLY_NAMES.attributes,
    ...MATHML_ATTRIBUTES,
    MARKDOWN_BOX.kind,
    MARKDOWN_BOX.source,
    ...'xmlns encoding style open close separators'.split(' '),
  ],
};

function treeOf({ childNodes }: Node): HtmlNode[] {
  return [...childNodes].flatMap((node): HtmlNode[] => {
    if (!(node instanceof Element)) return node instanceof Text ? [node.data] : [];
    const attributes = Object.fromEntries(Array.from(node.attributes, ({ name, value }) => [name, value]));
    return [{ name: node.localName, attributes, children: treeOf(node) }];
  });
}

/**
 * Sanitises the HTML of a reply. DOMPurify also runs last, so that a page's safety never depends on our own cleaning.
 * It needs a browser. Without one, our own allow list alone applies, and a page sanitises the suggestion again.
 */
export function sanitiseReplyHtml(html: string, images: ImagePolicy): HTMLElement {
  const imageRule: ImageRule = (source) =>
    images.present?.has(source) && !images.isGiven?.(source)
      ? 'nothing'
      : mayLoad(source, images)
        ? 'image'
        : 'alt';
  const allowed = /<math/i.test(html) || html.includes(MARKDOWN_BOX.source) ? WITH_OBJECTS : REPLY_NAMES;
  const read = (markup: string) => (DOMPurify.isSupported ? keepOnly(markup, allowed) : parse(markup));
  const body = read(writeHtml(cleanNodes(treeOf(read(html)), imageRule)));
  for (const link of body.querySelectorAll('a:not([href])')) link.replaceWith(...link.childNodes);
  return body;
}

/** Sanitises HTML that the page has made to show in the chat. */
export function sanitiseWidget(html: string, images: ImagePolicy): HTMLElement {
  const body = keepOnly(html, CHAT_WIDGET);
  for (const element of body.querySelectorAll('[style]')) {
    if (CHAT_WIDGET.deniedStyle.test(element.getAttribute('style')!)) element.removeAttribute('style');
  }
  for (const image of body.querySelectorAll('img'))
    if (!mayLoad(image.getAttribute('src') ?? '', images)) image.replaceWith(image.alt);
  return body;
}

/** Sanitises a version of the document that is shown and not edited. */
export const inertHtml = (html: string): HTMLElement =>
  purify(html, {
    USE_PROFILES: { html: true },
    FORBID_TAGS: READ_ONLY.deniedTags,
    FORBID_ATTR: READ_ONLY.deniedAttributes,
  });
