import DOMPurify from 'dompurify';
import { RASTER_IMAGE } from '../edits/changes/harmless.js';
import {
  BLOCK_TAGS,
  type HtmlNode,
  INLINE_TAGS,
  type ImageRule,
  WRAPPER_TAGS,
  cleanNodes,
  htmlOfReply,
  writeHtml,
} from '../replies/clean-html.js';
import type { ReplyText } from '../replies/reply-text.js';

const TAGS = [...BLOCK_TAGS, ...INLINE_TAGS, ...WRAPPER_TAGS];
const ATTRIBUTES = ['href', 'src', 'alt', 'title', 'colspan', 'rowspan', 'start', 'class'];

export interface ImagePolicy {
  /** Hosts that a person has allowed. */
  hosts: readonly string[];
  /** Images that the document already has. They stay where they are, so a reply cannot double them. */
  present?: ReadonlySet<string>;
}

function mayLoad(source: string, { hosts }: ImagePolicy): boolean {
  if (RASTER_IMAGE.test(source)) return true;
  const url =
    source && URL.canParse(source, document.baseURI) ? new URL(source, document.baseURI) : undefined;
  return !!url && /^https?:$/.test(url.protocol) && hosts.includes(url.host);
}

function nodesOf({ childNodes }: Node): HtmlNode[] {
  return [...childNodes].flatMap((node): HtmlNode[] => {
    if (!(node instanceof Element)) return node instanceof Text ? [node.data] : [];
    const attributes = Object.fromEntries(Array.from(node.attributes, ({ name, value }) => [name, value]));
    return [{ name: node.localName, attributes, children: nodesOf(node) }];
  });
}

const purified = (html: string, tags: string[] = [], attributes: string[] = []) =>
  DOMPurify.sanitize(html, {
    ALLOWED_TAGS: [...TAGS, ...tags],
    ALLOWED_ATTR: [...ATTRIBUTES, ...attributes],
    RETURN_DOM: true,
  }) as HTMLElement;

/** A reply as HTML that runs nothing and loads nothing unasked, in a document of its own. */
export function sanitise(reply: ReplyText, images: ImagePolicy): HTMLElement {
  const imageRule: ImageRule = (source) =>
    images.present?.has(source) ? 'nothing' : mayLoad(source, images) ? 'image' : 'alt';
  const body = purified(writeHtml(cleanNodes(nodesOf(purified(htmlOfReply(reply))), imageRule)));
  for (const link of body.querySelectorAll('a:not([href])')) link.replaceWith(...link.childNodes);
  return body;
}

/** The same for HTML that the page has made to show in the chat. It may also have wrappers and harmless styles. */
export function sanitiseWidget(html: string, images: ImagePolicy): HTMLElement {
  const body = purified(
    html,
    ['span', 'small', 'mark', 'details', 'summary'],
    ['style', 'open', 'width', 'height'],
  );
  for (const element of body.querySelectorAll('[style]')) {
    if (/url|image|src|\\/i.test(element.getAttribute('style')!)) element.removeAttribute('style');
  }
  for (const image of body.querySelectorAll('img'))
    if (!mayLoad(image.getAttribute('src') ?? '', images)) image.replaceWith(image.alt);
  return body;
}
