// Hides the characters of a source that look like markup and are not, such as the `<` in `{% if a<b %}`. Each is
// replaced by one Unicode noncharacter, so the masked text is ordinary HTML, and has the offsets of the source.

import { VOID_TAGS, isVoid } from '../../html/elements.js';
import { type MarkupToken, endOf, piecesOf } from '../../html/tokenizer.js';
import { mayHaveTemplateTags, withTemplateTags } from './template-tags.js';

const SIGNS = `<>"'/ `;
const FIRST_MASK = 0xfdd0;
export const MASK = /[\ufdd0-\ufdd5]/g;

export const maskOf = (sign: string) => String.fromCharCode(FIRST_MASK + SIGNS.indexOf(sign));
export const unmasked = (text: string) =>
  text.replace(MASK, (mask) => SIGNS[mask.charCodeAt(0) - FIRST_MASK]!);

/** Whether a start tag is a whole, empty element, as `<a id="top"/>` is in XHTML. The text must be masked. */
export const isSelfClosed = ({ kind, name, html }: Pick<MarkupToken, 'kind' | 'name' | 'html'>) =>
  (kind === 'open' || kind === 'raw') && html.endsWith('/>') && !isVoid(name);

const SELF_CLOSED = new RegExp(`<(?!(?:${VOID_TAGS.join('|')})[\\s/>])[a-z][^<]*/>`, 'i');

/** A quick test that is false for nearly all HTML without such tags, which then needs no tokenizing. */
export const maySelfClose = (text: string) => text.includes('/>') && SELF_CLOSED.test(text);

/** After one of these tags, HTML has no place for text: only an item, a row or a cell can follow. */
const BEFORE_NO_TEXT = {
  open: /^(?:table|thead|tbody|tfoot|tr|colgroup|col|[oud]l)$/,
  close: /^(?:caption|colgroup|thead|tbody|tfoot|tr|t[dh]|li|d[dt])$/,
};

function maskTemplateTags(source: string): string {
  const text = withTemplateTags(source, (tag) => tag.replace(/[<>"']/g, maskOf));
  let hasPlace = true;
  // In text, most of the masks are needless, and the tag can be shown as it is.
  const inText = (tag: string) => {
    // A browser reads `<?…>` as a comment. So the editor does not show such a tag, and the merge keeps it.
    if (!hasPlace || tag.startsWith('<?')) return `<?${'?'.repeat(tag.length - 3)}>`;
    return tag.replace(/<(?=[a-z/!?])/gi, maskOf);
  };
  const pieces = piecesOf(text).map((piece) => {
    const { kind, name, html, from } = piece;
    const written = source.slice(from, endOf(piece));
    if (kind === 'text') return withTemplateTags(written, inText);
    if (kind !== 'comment') hasPlace = kind === 'raw' || !BEFORE_NO_TEXT[kind].test(name);
    return html;
  });
  return pieces.join('');
}

/** Masks the slash of each `<a href=/home/>` that is not an empty element, since an end tag follows for it. */
function maskIdleSlashes(text: string): string {
  const pieces = piecesOf(text);
  const [depths, latest] = [new Map<string, number>(), new Map<string, MarkupToken>()];
  for (const piece of pieces) {
    const { kind, name } = piece;
    const depth = depths.get(name) ?? 0;
    if (isSelfClosed(piece)) latest.set(name, piece);
    else if (kind === 'open') depths.set(name, depth + 1);
    else if (kind === 'close' && depth) depths.set(name, depth - 1);
    else if (kind === 'close' && latest.has(name)) {
      const start = latest.get(name)!;
      start.html = `${start.html.slice(0, -2)}${maskOf('/')}>`;
      latest.delete(name);
    }
  }
  return pieces.map(({ html }) => html).join('');
}

/** The source with its masks. Masking it again changes nothing. */
export function masked(source: string): string {
  const text = mayHaveTemplateTags(source) ? maskTemplateTags(source) : source;
  return maySelfClose(text) ? maskIdleSlashes(text) : text;
}

/**
 * Functions to mask and unmask each `<` in the template tags of whole texts, so that these can be merged or parsed as
 * HTML. Unlike `masked`, it can be reversed. If a text has such a noncharacter of its own, nothing is masked.
 */
export function reversibleMasks(...texts: string[]): Record<'mask' | 'unmask', (text: string) => string> {
  if (texts.some((text) => text.search(MASK) >= 0)) return { mask: (text) => text, unmask: (text) => text };
  return {
    mask: (text) => withTemplateTags(text, (tag) => tag.replace(/<(?=[a-z/!])/gi, maskOf)),
    unmask: unmasked,
  };
}
