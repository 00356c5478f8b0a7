import { CLOSED_BY_SIBLING_TAGS, COMMON_RAW_TEXT_TAGS, VOID_TAGS } from './elements.js';
import { RteError } from '../protocol/errors.js';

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

/** The end of a refusal, which only holds for an editor that has content already. */
export const KEPT = 'The editor keeps its content.';

/** The error for a value that is too large to load, if it is. `allowance` multiplies the limit. */
export function sizeRefusalOf(value: string, allowance = 1): RteError | undefined {
  const most = MAX_BYTES * allowance;
  if (value.length <= most && (value.length * 3 <= most || new Blob([value]).size <= most)) return undefined;
  return new RteError(
    'value-too-large',
    `The value is larger than 10 MB. ${KEPT} Split it, or link its images instead of embedding them.`,
  );
}

/** The error for HTML that is too large or too deeply nested to load, or undefined if it can be loaded. */
export function refusalOf(html: string, allowance = 1): RteError | undefined {
  const tooDeep = `The HTML is nested more than ${MAX_DEPTH} levels deep. ${KEPT} Check it for unclosed tags.`;
  return (
    sizeRefusalOf(html, allowance) ?? (isTooDeep(html) ? new RteError('value-too-deep', tooDeep) : undefined)
  );
}
