import { piecesOf, startTagOf, withAttributes } from './markup.js';
import type { Decode } from './html/tokens.js';

/** Elements that run script, or that change the page around the content. */
export const BARRED = new Set(['script', 'base', 'link', 'meta', 'frame', 'frameset', 'applet']);
const URL_ATTRIBUTE =
  /^(?:href|xlink:href|src|data|action|formaction|poster|background|url|to|from|by|values)$/;
const SCRIPT_URL = /(?:^|;)(?:javascript|vbscript):|^data:(?:text\/|application\/(?:xhtml|xml)|image\/svg)/i;
/** Written out and parsed again, this would end a raw-text element early and turn an attribute into markup. */
const CLOSES_RAW_TEXT = /<\/(?:noscript|noembed|noframes|style|title|textarea|xmp|iframe)/i;

export function runsScript(element: string, attribute: string, value: string): boolean {
  const name = attribute.toLowerCase();
  if (name.startsWith('on') || name === 'srcdoc' || CLOSES_RAW_TEXT.test(value)) return true;
  // Whatever an image holds, it runs nothing.
  if (element === 'img' && /^data:image\//i.test(value)) return false;
  // eslint-disable-next-line no-control-regex -- browsers skip control characters when they read a scheme.
  return URL_ATTRIBUTE.test(name) && SCRIPT_URL.test(value.replace(/[\u0000-\u0020]/g, ''));
}

/**
 * Cuts script out of HTML, and leaves every other character. It reads tags wherever they stand, since one that a
 * browser passes over here may count in the page that shows the content.
 */
export function cutScript(html: string, decode: Decode, knowsRawText = true): string {
  return piecesOf(html, knowsRawText)
    .map(({ kind, name, html: piece }) => {
      if (BARRED.has(name)) return '';
      if (kind !== 'open' && kind !== 'raw') return piece;
      const tag = kind === 'raw' ? startTagOf(piece) : piece;
      const clean = withAttributes(tag, (attribute) =>
        runsScript(name, attribute.name, attribute.value.replace(/&#?\w+;?/g, decode)) ? '' : undefined,
      );
      // In SVG and MathML, what is in a `<style>` or the like is markup.
      const rest = piece.slice(tag.length);
      return clean + (rest && name !== 'textarea' ? cutScript(rest, decode, false) : rest);
    })
    .join('');
}
