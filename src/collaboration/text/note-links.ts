// To a writer, a footnote's mark or backlink is one object, so the shared text holds it as one tag. Were its number
// text, two people who renumber it would leave both numbers, and an undo could leave one behind as a word.

import { hashOf } from '../../edits/document/hash.js';
import type { MarkupToken } from '../../html/tokenizer.js';
import type { Tag } from './nesting.js';

const NOTE_LINK = /^<a\s[^>]*(?:doc-noteref|doc-backlink|footnote-(?:ref|back)|href="#note-\d)/i;
/** What a link may hold. One with more is prose, which the editor lets people type in. */
const LABEL = /^(?:(?:<\/?(?:sup|span|g-emoji)\b[^>]*>)*[^<]){0,24}(?:<\/?(?:sup|span|g-emoji)\b[^>]*>)*$/i;
/** How many tokens a link may have. */
const LONGEST = 12;

/** The tokens with each note link as one, of the kind that has its tags and its content. */
export function withWholeNoteLinks(tokens: MarkupToken[]): MarkupToken[] {
  const result: MarkupToken[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const next = token.kind === 'open' && NOTE_LINK.test(token.html) ? tokens.slice(at, at + LONGEST) : [];
    const end = next.findIndex(({ kind, name }) => kind === 'close' && name === 'a');
    const parts = next.slice(0, end + 1).map(({ html }) => html);
    if (end < 0 || !LABEL.test(parts.slice(1, -1).join(''))) result.push(token);
    else {
      result.push({ ...token, kind: 'raw', html: parts.join('') });
      at += end;
    }
  }
  return result;
}

/** The id of a note link's tag. It is the same whoever writes the link and whatever its number, so it counts once. */
export function idOfNoteLink({ html }: Tag): string | undefined {
  if (!NOTE_LINK.test(html)) return undefined;
  const names = html.slice(0, html.indexOf('>')).match(/\s(?:href|id)=\S*/g) ?? [];
  return `#${hashOf(
    names
      .map((name) => name.trim())
      .sort()
      .join(),
  )}`;
}
