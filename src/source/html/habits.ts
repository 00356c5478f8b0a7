// Writes new markup the way that the rest of a source is written, so that an XHTML file stays well-formed and a
// template keeps working.

import { CONTEXT_DEPENDENT_TAGS, RAW_TEXT_TAGS, VOID_TAGS, isVoid } from '../../html/elements.js';
import { piecesOf } from '../../html/tokenizer.js';
import { withPlainEdges } from './edge-spaces.js';
import { MASK, maskOf } from './masks.js';
import { templateTagsIn, withTemplateTags } from './template-tags.js';

const VOID_TAG = new RegExp(`<(?:${VOID_TAGS.join('|')})(?=[\\s/>])(?:"[^"]*"|'[^']*'|[^"'<>])*>`, 'gi');

/** How most void tags of a source end. If it has none, other signs of XML decide. */
function voidEndIn(source: string): string {
  const ends = (source.match(VOID_TAG) ?? []).map((tag) => / ?\/>$|>$/.exec(tag)![0]);
  const count = (end: string) => ends.filter((each) => each === end).length;
  if (!ends.length) {
    const outsideDrawings = source.replace(/<(svg|math)\b[^]*?(?:<\/\1>|$)|<!--[^]*?(?:-->|$)/gi, '');
    return (
      /<[a-z][^<>]*?(?:( ?\/>)|\sxml(?:ns|:lang)[=:])/i.exec(outsideDrawings)?.map((end) => end ?? '/>')[1] ??
      '>'
    );
  }
  return count('>') * 2 > ends.length ? '>' : count(' />') > count('/>') ? ' />' : '/>';
}

/** Elements that load something, or that would take in the rest of the page. */
const ACTIVE = [
  ...RAW_TEXT_TAGS,
  ...CONTEXT_DEPENDENT_TAGS,
  'object embed img image video audio form input dialog',
]
  .join(' ')
  .replaceAll(' ', '|');
/** The `<` of a comparison such as `a<b`. To a browser it starts a tag, so it must not start an active element. */
const COMPARISON = new RegExp(
  `(?<=[\\w)\\]])&lt;(?!(?:${ACTIVE})(?![\\w.-]))(?=[a-z](?![^]*[^%]&gt;))`,
  'gi',
);

/**
 * Takes CKEditor's escapes out of a template tag. A `<` that could start an element stays escaped, unless it compares
 * two values outside a code sample. What then looks like markup is masked, so that the merge checks the result for
 * script.
 */
function unescaped(tag: string, isStrict: boolean, isSample: boolean): string {
  const spaced = tag.replaceAll('&nbsp;', maskOf(' '));
  // To a browser, a bare quote ends the attribute that the tag stands in, and an `=` after it would make another.
  const raw = /&quot;[^]*(?:=|&gt;|>)/.test(spaced) ? spaced : spaced.replaceAll('&quot;', maskOf('"'));
  if (isStrict) return raw.replace(/(?<!\]\]|%)&gt;/g, '>');
  return (isSample ? raw : raw.replace(COMPARISON, maskOf('<')))
    .replace(/&lt;(?![a-z/!?])/gi, '<')
    .replaceAll('&gt;', '>')
    .replace(/&amp;(?![#\w])/g, '&');
}

/** Returns a function that writes a run or a tag of CKEditor's in the habits of `source`. */
export function spellerFor(
  source: string,
  voidEnd = voidEndIn(source),
): (html: string, keepsSpaces: boolean) => string {
  const isXml = voidEnd !== '>';
  // XML itself has no `&nbsp;`, so a file gets one only if it has one already.
  const noBreak = !isXml || source.includes('&nbsp;') ? '&nbsp;' : (/&#xa0;/i.exec(source)?.[0] ?? '&#160;');
  const prose = source.replace(/<(code|pre)\b[^]*?(?:<\/\1>|$)/gi, '');
  // The first two characters of each kind of template tag that the source has outside code.
  const openers = new Set(templateTagsIn(prose).map(([from]) => prose.slice(from, from + 2)));
  // A bare `<` or `&` is an error in XML, so only a file that is a template already gets one.
  const isStrict = isXml && !openers.size;
  // A source that has `&lt;%` is about templates, and shows them as text.
  const quotesTags = source.includes('&lt;%');
  const withRawTags = (text: string, isInCode: boolean) =>
    withTemplateTags(text, (tag) => {
      // A tag that the source has with its escapes is meant to have them.
      if (!tag.includes('&') || (quotesTags && tag[0] === '&') || source.includes(tag)) return tag;
      const opener = tag.replace('&lt;', '<').slice(0, 2);
      // `${…}` is far more often JavaScript or shell than a template.
      const isSample = opener === '${' ? isInCode || !openers.has(opener) : isInCode && !openers.has(opener);
      return unescaped(tag, isStrict, isSample);
    });

  return (html, keepsSpaces) => {
    const plain = (keepsSpaces ? html : withPlainEdges(html)).replace(
      MASK,
      (sign) => `&#${sign.charCodeAt(0)};`,
    );
    if (!isXml && !/[{%]/.test(plain)) return plain;
    let isInCode = false;
    const pieces = piecesOf(plain).map(({ kind, name, html }) => {
      if (name === 'code') isInCode = kind === 'open';
      if (name === 'math') return html.replaceAll('&nbsp;', noBreak);
      if (kind !== 'text' && kind !== 'open') return html;
      const written = withRawTags(html, isInCode || (keepsSpaces && kind === 'text')).replaceAll(
        '&nbsp;',
        noBreak,
      );
      return kind === 'open' && isVoid(name) ? written.replace(/ ?\/?>$/, voidEnd) : written;
    });
    return pieces.join('');
  };
}
