import { cleanNodes, isBlockNode } from '../../html/clean.js';
import { parseHtml } from '../../html/parse.js';
import { writeHtml } from '../../html/serialise.js';
import { wordsIn } from '../../html/tree.js';
import { htmlOfReply, withModestHeadings } from '../../replies/clean-html.js';
import { cleanText } from '../../replies/clean-text.js';
import { readReplyText } from '../../replies/reply-text.js';
import { emptyReply } from '../../protocol/response.js';

/** One fenced draft, with at most a line of remarks on each side. */
const REMARKS_AND_FENCE = /^(?:[^#<`\n][^\n]*\n+)?```(?:html|markdown|md) *\n([\s\S]*)\n```(?:\n+[^\n]*)?$/i;

/** A draft as plain, semantic HTML with headings h2 to h4, whatever the model wrote it in or around it. */
export function draftHtml(reply: string): string {
  const draft = readReplyText(REMARKS_AND_FENCE.exec(cleanText(reply).trim())?.[1] ?? reply, '');
  const nodes = cleanNodes(parseHtml(htmlOfReply(draft)), () => 'alt');
  // What stands before the first block or after the last is the model talking to the writer.
  const blocks = nodes.some(isBlockNode)
    ? nodes.slice(nodes.findIndex(isBlockNode), nodes.findLastIndex(isBlockNode) + 1)
    : [{ name: 'p', attributes: {}, children: nodes }];
  if (!blocks.map(wordsIn).join('').trim()) throw emptyReply();
  return withModestHeadings(writeHtml(blocks));
}
