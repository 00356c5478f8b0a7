/** One token that shows nothing: half of a pair of block comments, a tag that only holds text, or white space. */
const NOTHING =
  /<!--\s*([\w:-]+)[^>]*(?<!\/)-->(?=[^]*?<!--\s*\/\1\s*-->)|<!--\s*\/[\w:-]+\s*-->|<\/?(?:p|h[1-6]|br|[ou]l|li|blockquote|pre|code|b|i|u|em|strong)\b(?!-)[^>]*>|&nbsp;|&#160;|\s+/iy;

/** Whether some HTML is no more than empty paragraphs and the like, with the comments that a block editor puts around them. */
export function isBlankHtml(html: string): boolean {
  NOTHING.lastIndex = 0;
  while (NOTHING.lastIndex < html.length) if (!NOTHING.test(html)) return false;
  return true;
}
