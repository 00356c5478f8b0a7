import { CLOSED_BY_SIBLING_TAGS, COMMON_RAW_TEXT_TAGS, VOID_TAGS } from '../../../html/elements.js';
import { RteError } from '../../../protocol/errors.js';

const MAX_BYTES = 10 * 1024 * 1024;
const MAX_DEPTH = 200;

/** A comment, an element whose content is not markup, or a tag. */
const TAG = new RegExp(
  String.raw`<!--[^]*?(?:-->|$)|<(${COMMON_RAW_TEXT_TAGS.join('|')})\b[^]*?(?:<\/\1|$)|<(\/?)([a-z][^\s/<>]*)(?:[\s/][^<>]*)?>`,
  'gi',
);

/** Counts from the tags alone: parsing such a document is the slow step that this check is there to avoid. */
function isTooDeep(html: string): boolean {
  const open: string[] = [];
  for (const [tag, , slash, written] of html.matchAll(TAG)) {
    if (!written) continue;
    const name = written.toLowerCase();
    if (slash) {
      const at = open.lastIndexOf(name);
      if (at >= 0) open.length = at;
      continue;
    }
    // A slash closes a tag in SVG and MathML. Elsewhere it does unless an end tag follows, so one such tag is counted.
    const isClosed = tag.endsWith('/>') && ['svg', 'math', name].some((each) => open.includes(each));
    if (isClosed || VOID_TAGS.includes(name)) continue;
    const sibling = CLOSED_BY_SIBLING_TAGS.includes(name) ? open.lastIndexOf(name) : -1;
    const isNested = open.slice(sibling + 1).some((inner) => /^(?:[uod]l|table|div|blockquote)$/.test(inner));
    if (sibling >= 0 && !isNested) open.length = sibling;
    if (open.push(name) > MAX_DEPTH) return true;
  }
  return false;
}

/**
 * The error for HTML that is too large or too deeply nested to load, or undefined if it can be loaded. `allowance`
 * multiplies the size limit.
 */
export function refusalOf(html: string, allowance = 1): RteError | undefined {
  const kept = 'The editor keeps its content.';
  const most = MAX_BYTES * allowance;
  if (html.length > most || (html.length * 3 > most && new Blob([html]).size > most)) {
    return new RteError(
      'value-too-large',
      `The HTML is larger than 10 MB. ${kept} Split it, or link its images instead of embedding them.`,
    );
  }
  if (isTooDeep(html)) {
    return new RteError(
      'value-too-deep',
      `The HTML is nested more than ${MAX_DEPTH} levels deep. ${kept} Check it for unclosed tags.`,
    );
  }
  return undefined;
}
