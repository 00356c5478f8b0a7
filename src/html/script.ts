import { BARRED, isHarmlessMeta, runsScript } from './policy/page-content.js';
import { piecesOf, startTagOf, withAttributes } from './tokenizer.js';

/**
 * Cuts script out of HTML, and leaves every other character as it is. Tags are checked wherever they stand, because a
 * tag that the editor ignores may take effect in the page that later shows the content. `decode` turns one character
 * reference into text.
 */
export function cutScript(html: string, decode: (entity: string) => string, knowsRawText = true): string {
  const decoded = (value: string) => value.replace(/&#?\w+;?/g, decode);
  const attributesOf = (tag: string) => {
    const attributes: [string, string][] = [];
    withAttributes(tag, ({ name, value }) => void attributes.push([name, decoded(value)]));
    return attributes;
  };
  return piecesOf(html, knowsRawText)
    .map(({ kind, name, html: piece }) => {
      if (BARRED.has(name) && !(name === 'meta' && isHarmlessMeta(attributesOf(piece)))) return '';
      if (kind !== 'open' && kind !== 'raw') return piece;
      const tag = kind === 'raw' ? startTagOf(piece) : piece;
      const clean = withAttributes(tag, (attribute) =>
        runsScript(name, attribute.name, decoded(attribute.value)) ? '' : undefined,
      );
      // In SVG and MathML, the content of a raw-text element such as `<style>` is markup, so it is checked too.
      const rest = piece.slice(tag.length);
      return clean + (rest && name !== 'textarea' ? cutScript(rest, decode, false) : rest);
    })
    .join('');
}
