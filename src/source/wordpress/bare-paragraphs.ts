// Writes the paragraphs of classic content, which have no tags.

import { piecesOf } from '../../html/tokenizer.js';
import { BLANK_LINE } from './classic.js';
import { decode, originIn } from './marks.js';

/** How a post writes what has no tags. */
export interface Habits {
  newline: string;
  /** Whether a new line break is written as a tag too, because the post has such tags. */
  hasBreakTags: boolean;
}

/**
 * A paragraph's content with its line breaks as newlines. A break stays a tag at either end of the paragraph and after
 * another break, where a newline would end the paragraph or be ignored. Unless the paragraph `hadNewlines` that are no
 * breaks, any such newline came with joined HTML, in which it was only a space.
 */
export function bareTextOf(content: string, { newline, hasBreakTags }: Habits, hadNewlines: boolean): string {
  const tokens = piecesOf(content);
  let [html, isLineStart] = ['', true];
  tokens.forEach((token, at) => {
    const isBreak = token.name === 'br';
    if (isBreak) {
      const space = originIn(token.html);
      const hasMore = tokens.slice(at + 1).some((next) => next.html.trim());
      const isNewline = !isLineStart && hasMore && (!!space || (!hasBreakTags && token.html === '<br>'));
      html += isNewline ? decode(space ?? newline) : token.html;
    } else if (token.kind !== 'text') html += token.html;
    else {
      const isStray = (space: string) => BLANK_LINE.test(space) || (!hadNewlines && space.includes('\n'));
      html += token.html.replace(/[\t\n\f\r ]+/g, (space) => (isStray(space) ? ' ' : space));
    }
    if (token.html.trim()) isLineStart = isBreak;
  });
  // A paragraph with nothing in it would be no paragraph. WordPress's classic editor writes a no-break space too.
  return html.trim() ? html : '&nbsp;';
}

/** The white space and comments between two blocks, with a blank line added unless they have one. */
export const withBlankLine = (gap: string, newline: string) =>
  BLANK_LINE.test(gap) ? gap : gap.replace(/[\t\n\f\r ]*$/, newline + newline);
