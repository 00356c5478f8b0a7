// The policy for the page's own HTML: its `value`, and what the writer pastes or types in the source view. The editor
// must keep such HTML as it is, so this policy denies only what runs script. It is part of a page's first load.
import { RAW_TEXT_TAGS, names } from '../elements.js';
import { isScriptUrl } from './urls.js';

/**
 * These elements never reach the editor, because they run script or change the page around the content. They are also
 * cut from the source, except for a harmless `<meta>`.
 */
export const BARRED = new Set(names('script base link meta frame frameset applet'));

/**
 * Whether a `<meta>` only describes the page, as the character set and the viewport of an e-mail do. Others redirect,
 * set cookies or policies, or name an encoding in which harmless text reads as script.
 */
export function isHarmlessMeta(attributes: [name: string, value: string][]): boolean {
  return attributes.every(([name, value]) => {
    if (name === 'http-equiv')
      return /^\s*(?:content-(?:type|language|style-type)|x-ua-compatible)\s*$/i.test(value);
    if (name === 'name') return !/^\s*referrer\s*$/i.test(value);
    return (
      !/^(?:charset|content)$/.test(name) ||
      !/utf-?(?:7|16)|2022|hz-gb|^\s*(?:cs)?(?:unicode|ucs)/i.test(value)
    );
  });
}

/** The attributes that can hold a URL. The last four belong to SVG animations, which can set a link's `href`. */
const URL_ATTRIBUTES = names(
  'href xlink:href src data action formaction poster background url to from by values',
);

/**
 * When the HTML is written out and parsed again, such an end tag in an attribute would end a raw-text element early,
 * and the rest of the attribute would become markup. `<script>` is never kept, and `<noscript>` is raw text in a page.
 */
const CLOSES_RAW_TEXT = new RegExp(
  `</(?:noscript|${RAW_TEXT_TAGS.filter((tag) => tag !== 'script').join('|')})`,
  'i',
);

/** Whether an attribute could run script. Character references in `value` must already be decoded. */
export function runsScript(element: string, attribute: string, value: string): boolean {
  const name = attribute.toLowerCase();
  // Without a value it is no handler, but may be a word of a template tag, as in `<p {% if online %}hidden{% endif %}>`.
  if ((name.startsWith('on') && value !== '') || name === 'srcdoc' || CLOSES_RAW_TEXT.test(value))
    return true;
  // A browser runs no script in an `<img>`, even if the image is an SVG.
  if (element === 'img' && /^data:image\//i.test(value)) return false;
  return URL_ATTRIBUTES.includes(name) && isScriptUrl(value);
}

/** These elements stay in the document, but the editor never renders them, because they would load another page. */
export const UNRENDERED_TAGS = names('iframe object embed');
