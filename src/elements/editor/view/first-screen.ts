// The start of the text, to read while CKEditor loads. A sanitiser would cost another round trip, so nothing of the
// HTML is inserted: it is made anew from text, plain tags and sizes.
import { render } from 'lit';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import { FIRST_SCREEN } from '../../../html/policy/first-screen.js';

/** The number of characters to show, which is more than one screen holds. */
const MOST_TEXT = 8000;
/** The most HTML that is parsed. It is far more than `MOST_TEXT`, since an embedded image can be very long. */
const MOST_HTML = 200_000;
const UNSEEN = [...FIRST_SCREEN.droppedTags, '[hidden]'].join();

/**
 * Parses HTML in a template's document, where nothing loads or runs. Lit does the parsing, because a page may require
 * Trusted Types.
 */
function parse(html: string): Node {
  const { content } = document.createElement('template');
  render(unsafeHTML(html), content, { creationScope: content.ownerDocument });
  return content;
}

export function firstScreenOf(html: string): Node[] {
  let left = MOST_TEXT;
  const copyOf = (node: Node): Node[] => {
    if (left <= 0) return [];
    if (node instanceof Text) {
      left -= node.data.trim().length;
      return [new Text(node.data)];
    }
    // Forms are left out, because a form's named fields can shadow its DOM properties.
    if (!(node instanceof HTMLElement) || node instanceof HTMLFormElement || node.matches(UNSEEN)) return [];
    const children = [...node.childNodes].flatMap(copyOf);
    if (!FIRST_SCREEN.tags.includes(node.localName)) return children;
    const copy = document.createElement(node.localName);
    for (const name of FIRST_SCREEN.attributes)
      if (node.hasAttribute(name)) copy.setAttribute(name, node.getAttribute(name)!);
    if (copy instanceof HTMLImageElement) copy.alt = '';
    copy.append(...children);
    return [copy];
  };
  return [...parse(html.slice(0, MOST_HTML)).childNodes].flatMap(copyOf);
}

/** With more characters than this, CKEditor blocks the page for so long that the plain text should be painted first. */
const SLOW_TO_START = 20_000;
/** The longest wait for that paint, in milliseconds. A tab in the background never paints. */
const PAINT_PATIENCE = 100;

export async function afterFirstScreen(html: string): Promise<void> {
  if (html.length < SLOW_TO_START) return;
  await new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PAINT_PATIENCE);
  });
}
