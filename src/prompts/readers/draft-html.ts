import { cleanNodes, isBlockNode } from '../../html/clean.js';
import { parseHtml } from '../../html/parse.js';
import { writeHtml } from '../../html/serialise.js';
import { wordsIn } from '../../html/tree.js';
import { htmlOfReply, withModestHeadings } from '../../replies/text/reply-html.js';
import { cleanText } from '../../replies/text/clean-text.js';
import { readReplyText } from '../../replies/text/reply-text.js';
import { emptyReply } from '../../protocol/response.js';

/**
 * Matches a draft in a code fence with at most one line of the model's remarks before and after it, and
 * captures the draft.
 */
const REMARKS_AND_FENCE = /^(?:[^#<`\n][^\n]*\n+)?```(?:html|markdown|md) *\n([\s\S]*)\n```(?:\n+[^\n]*)?$/i;

/**
 * Turns a drafted text into plain, semantic HTML with headings from h2 to h4. The model may have written
 * HTML, Markdown or plain text, with remarks around it.
 */
export function draftHtml(reply: string): string {
  const draft = readReplyText(REMARKS_AND_FENCE.exec(cleanText(reply).trim())?.[1] ?? reply, '');
  const nodes = cleanNodes(parseHtml(htmlOfReply(draft)), () => 'alt');
  // Loose text before the first block or after the last is the model's remark to the writer, and is dropped.
  const blocks = nodes.some(isBlockNode)
    ? nodes.slice(nodes.findIndex(isBlockNode), nodes.findLastIndex(isBlockNode) + 1)
    : [{ name: 'p', attributes: {}, children: nodes }];
  if (!blocks.map(wordsIn).join('').trim()) throw emptyReply();
  return withModestHeadings(writeHtml(blocks));
}
