import { BARRED, runsScript } from './policy/page-content.js';
import { piecesOf, startTagOf, withAttributes } from './tokenizer.js';

/**
 * Cuts script out of HTML, and leaves every other character as it is. Tags are checked wherever they stand, because a
 * tag that the editor ignores may take effect in the page that later shows the content. `decode` turns one character
 * reference into text.
 */
export function cutScript(html: string, decode: (entity: string) => string, knowsRawText = true): string {
  return piecesOf(html, knowsRawText)
    .map(({ kind, name, html: piece }) => {
      if (BARRED.has(name)) return '';
      if (kind !== 'open' && kind !== 'raw') return piece;
      const tag = kind === 'raw' ? startTagOf(piece) : piece;
      const clean = withAttributes(tag, (attribute) =>
        runsScript(name, attribute.name, attribute.value.replace(/&#?\w+;?/g, decode)) ? '' : undefined,
      );
      // In SVG and MathML, the content of a raw-text element such as `<style>` is markup, so it is checked too.
      const rest = piece.slice(tag.length);
      return clean + (rest && name !== 'textarea' ? cutScript(rest, decode, false) : rest);
    })
    .join('');
}
