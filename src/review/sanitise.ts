import DOMPurify from 'dompurify';
import { Marked } from 'marked';
import type { ReplyText } from '../edits/reply/reply-text.js';
import { escapeText } from '../edits/document/tags.js';

const BLOCKS =
  'p h1 h2 h3 h4 h5 h6 ul ol li blockquote pre hr table caption thead tbody tfoot tr th td'.split(' ');
const INLINE = 'a b strong i em u s del strike sub sup code br img'.split(' ');
/** These say nothing we keep, but they do part one block from the next. */
const WRAPPERS = 'div section article main header footer aside figure figcaption dl dt dd'.split(' ');
const ATTRIBUTES = ['href', 'src', 'alt', 'title', 'colspan', 'rowspan', 'start', 'class'];
const RASTER_IMAGE = /^data:image\/(?:png|jpeg|gif|webp|avif)[;,]/i;

export interface ImagePolicy {
  /** Hosts that a person has allowed. */
  hosts: readonly string[];
  /** Images that the document already has. They stay where they are, so a reply cannot double them. */
  present?: ReadonlySet<string>;
}

function markdownToHtml({ text, literal }: Pick<ReplyText, 'text' | 'literal'>): string {
  // Bare addresses and indented lines are ordinary text in a document.
  const off = ['url', 'code', 'lheading', 'def', ...literal.markdown];
  const marked = new Marked({
    breaks: true,
    tokenizer: Object.fromEntries(off.map((name) => [name, () => undefined])),
  });
  return marked.parse(text, { async: false });
}

/** Tags that the source held as text stay text, and in Markdown so does whatever only looks like a tag. */
function escapeLiteralTags(html: string, { literal, format }: ReplyText): string {
  const isMarkup = (name: string) =>
    !literal.tags.includes(name) &&
    (format === 'html' || !(document.createElement(name) instanceof HTMLUnknownElement));
  return html.replace(/<\/?([a-z][a-z\d]*)(?=[\s/>])/gi, (tag, name: string) =>
    isMarkup(name.toLowerCase()) ? tag : `&lt;${tag.slice(1)}`,
  );
}

function mayLoad(source: string, { hosts }: ImagePolicy): boolean {
  if (RASTER_IMAGE.test(source)) return true;
  const url = URL.canParse(source, document.baseURI) ? new URL(source, document.baseURI) : undefined;
  return !!url && /^https?:$/.test(url.protocol) && hosts.includes(url.host);
}

function applyImagePolicy(body: HTMLElement, policy: ImagePolicy): void {
  for (const image of body.querySelectorAll('img')) {
    const source = image.getAttribute('src') ?? '';
    if (policy.present?.has(source)) image.remove();
    else if (!source || !mayLoad(source, policy)) image.replaceWith(image.alt);
  }
}

function htmlOf(reply: ReplyText): string {
  if (reply.format !== 'text')
    return escapeLiteralTags(reply.format === 'html' ? reply.text : markdownToHtml(reply), reply);
  const paragraphs = escapeText(reply.text).split(/\n\s*\n/);
  return paragraphs.map((text) => `<p>${text.replaceAll('\n', '<br>')}</p>`).join('');
}

/** The same for HTML that the page has made to show in the chat. It may also have wrappers and harmless styles. */
export function sanitiseWidget(html: string, images: ImagePolicy): HTMLElement {
  const body = DOMPurify.sanitize(html, {
    ALLOWED_TAGS: [...BLOCKS, ...INLINE, ...WRAPPERS, 'span', 'small', 'mark', 'details', 'summary'],
    ALLOWED_ATTR: [...ATTRIBUTES, 'style', 'open', 'width', 'height'],
    RETURN_DOM: true,
  }) as HTMLElement;
  for (const element of body.querySelectorAll('[style]')) {
    if (/url|image|src|\\/i.test(element.getAttribute('style')!)) element.removeAttribute('style');
  }
  applyImagePolicy(body, images);
  return body;
}

/** A reply as HTML that runs nothing and loads nothing unasked, in a document of its own. */
export function sanitise(reply: ReplyText, images: ImagePolicy): HTMLElement {
  const body = DOMPurify.sanitize(htmlOf(reply), {
    ALLOWED_TAGS: [...BLOCKS, ...INLINE, ...WRAPPERS],
    ALLOWED_ATTR: ATTRIBUTES,
    ALLOW_DATA_ATTR: false,
    ALLOW_ARIA_ATTR: false,
    RETURN_DOM: true,
  }) as HTMLElement;

  for (const element of body.querySelectorAll('[class], [src]')) {
    if (element.localName !== 'code' || !/^language-[\w+#-]+$/.test(element.className))
      element.removeAttribute('class');
    if (element.localName !== 'img') element.removeAttribute('src');
  }
  for (const link of body.querySelectorAll('a:not([href])')) link.replaceWith(...link.childNodes);
  for (const code of body.querySelectorAll('pre > code'))
    code.textContent = code.textContent.replace(/\n$/, '');
  applyImagePolicy(body, images);
  for (const wrapper of [...body.querySelectorAll(WRAPPERS.join())].reverse()) {
    const paragraph = body.ownerDocument.createElement('p');
    const holdsBlocks = wrapper.querySelector(BLOCKS.join());
    if (!holdsBlocks) paragraph.append(...wrapper.childNodes);
    wrapper.replaceWith(...(holdsBlocks ? wrapper.childNodes : [paragraph]));
  }
  return body;
}
