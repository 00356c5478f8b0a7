// The policy for URLs. The policy for tags, attributes and styles is in `page-content.ts` and `outside-content.ts`. It
// is split only so that a page loads no more of it than it needs.

/**
 * The URL schemes for each purpose. Content that the host or the writer supplies may use any scheme that is not denied,
 * since sites link to their own apps. Content from anyone else may use only the schemes that are allowed.
 */
const SCHEMES = {
  /**
   * Any URL attribute in the page's own HTML. Only what can run script is denied, because nothing else may be changed
   * in a document. An SVG can run script when it is opened or framed.
   */
  pageContent: { deny: 'javascript:|vbscript:|data:(?:text/|application/(?:xhtml|xml)|image/svg)' },
  /**
   * The source or link of an image from the host's library or the image dialog. `file:` is denied because no visitor
   * could open it. SVG data is not denied, because it runs no script in an `<img>`.
   */
  managedImage: { deny: 'javascript:|vbscript:|file:|data:(?:text/html|application/xhtml)' },
  /** A link from a model or a colleague. These are DOMPurify's default schemes, so that Node and the page agree. */
  outsideLink: { allow: 'http|https|ftp|ftps|mailto|tel|callto|sms|cid|xmpp|matrix' },
  /** A link into or out of a Word file. The list is shorter, because Word hands any scheme to the operating system. */
  wordLink: { allow: 'http|https|ftp|mailto|tel|sms' },
  /** A URL that is fetched: an image in a reply, or an endpoint in the server's settings. */
  fetched: { allow: 'http|https' },
  /** An image that a model or a colleague embeds. SVG is left out, because it can hold script and load other files. */
  embeddedImage: { allow: 'data:image/(?:png|jpeg|gif|webp|avif)' },
};

// eslint-disable-next-line no-control-regex -- browsers skip control characters when they read a scheme.
const withoutBlanks = (url: string) => url.replace(/[\u0000-\u0020]+/g, '');

/** An SVG animation lists several URLs with `;` between them, so a script scheme is also denied after one. */
const SCRIPT_URL = new RegExp(`^(?:${SCHEMES.pageContent.deny})|;(?:javascript|vbscript):`, 'i');
const UNSAFE_IMAGE_URL = new RegExp(`^(?:${SCHEMES.managedImage.deny})`, 'i');
/** The second alternative is a relative URL, which has no `:` before its first `/`, `?` or `#`. */
const OUTSIDE_LINK = new RegExp(`^(?:(?:${SCHEMES.outsideLink.allow}):|[^:]*(?:[/?#]|$))`, 'i');
const EMBEDDED_IMAGE = new RegExp(`^${SCHEMES.embeddedImage.allow}[;,]`, 'i');

const hasScheme = ({ protocol }: URL, { allow }: { allow: string }) =>
  allow.split('|').includes(protocol.slice(0, -1));

const resolve = (url: string, base: string) => (URL.canParse(url, base) ? new URL(url, base) : undefined);

/** Whether a URL in the page's own HTML could run script. */
export const isScriptUrl = (url: string) => SCRIPT_URL.test(withoutBlanks(url));

/** Whether the source or link of a managed image would run script or open a local file. */
export const isUnsafeUrl = (url: string) => UNSAFE_IMAGE_URL.test(withoutBlanks(url));

/** Whether a model or a colleague may link to this URL. */
export const isSafeLink = (href: string) => OUTSIDE_LINK.test(href.trim());

/** Whether this is a data URL of an image that holds only pixels. */
export const isRasterDataUrl = (url: string) => EMBEDDED_IMAGE.test(url);

export const isHttpUrl = (url: URL) => hasScheme(url, SCHEMES.fetched);

/** Whether an image in a reply may be shown. Loading it from any other host could send that host the document's text. */
export function mayLoadImage(source: string, allowedHosts: readonly string[], base: string): boolean {
  if (isRasterDataUrl(source)) return true;
  const url = source ? resolve(source, base) : undefined;
  return !!url && isHttpUrl(url) && allowedHosts.includes(url.host);
}

/**
 * Whether a writer's words contain an address as a whole. A part of one does not count, and nor does one with more
 * added, in which a model could send the document's text to that host.
 */
export function isGivenIn(words: string, address: string): boolean {
  const url = /[./]/.test(address) ? resolve(address, UNKNOWN_BASE) : undefined;
  const isAddress = (word: string) =>
    word.startsWith(address) && /^[.,;:!?)\]…。、，]*$/.test(word.slice(address.length));
  const candidates = words.split(/[\s"'`<>“”„‘’«»「」]+|\]\(/).map((word) => word.replace(/^[([]+/, ''));
  return !!url && isHttpUrl(url) && candidates.some(isAddress);
}

/** The base URL that is used when the real one is unknown. A result with this origin was a relative URL. */
export const UNKNOWN_BASE = 'https://base.invalid';

/** The resolved URL of a link in a Word file, or `undefined` if it is malformed or its scheme is not allowed. */
export function wordLinkOf(address: string, base = UNKNOWN_BASE): URL | undefined {
  const url = resolve(address, base);
  return url && hasScheme(url, SCHEMES.wordLink) ? url : undefined;
}
