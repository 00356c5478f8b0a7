import { NEW_LINE_TAGS, WORD_GAP_TAGS } from '../../html/blocks.js';
import { cleanText } from '../../replies/text/clean-text.js';
import { readReplyText } from '../../replies/text/reply-text.js';
import { emptyReply } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';
import type { Prompt } from '../build-prompt.js';
import type { Display, Reader } from './reader.js';
import type { Token } from './scanner.js';
import { draftHtml } from './draft-html.js';

/** Matches the opening of a code fence that may wrap a whole Markdown reply. */
const WRAPPER = /^```(?:markdown|md)?$/;

/**
 * Reads a reply that is new text, such as a draft or a summary, rather than a new version of the writer's
 * text.
 */
export class ProseReader implements Reader {
  #text = '';
  #isWrapped = false;

  constructor(
    private readonly output: Exclude<Prompt['output'], 'edit' | 'message' | 'continuation'>,
    private readonly display: Display,
  ) {}

  read(token: Token): void {
    this.#isWrapped ||= this.output === 'markdown' && WRAPPER.test(token.raw) && !this.#text.trim();
    this.#text += token.raw;
    if (this.#isWrapped && token.type === 'fence') return;
    if (this.output !== 'html' || token.type === 'text') this.display.write(token.raw);
    else if (token.type === 'entity') this.display.write(token.char);
    else if ('name' in token && NEW_LINE_TAGS.includes(token.name)) this.display.paragraph();
    else if ('name' in token && WORD_GAP_TAGS.includes(token.name)) this.display.space();
  }

  response(): AiResponse {
    if (this.output === 'html') return { result: draftHtml(this.#text), format: 'html', target: 'insert' };
    if (this.output === 'markdown') {
      const { text, format } = readReplyText(this.#text, '');
      // A model sometimes writes HTML even though it was asked for Markdown.
      const isHtml = format === 'html' && text.startsWith('<');
      return { result: text, format: isHtml ? 'html' : 'markdown', target: 'insert' };
    }
    const text = cleanText(this.#text).trim();
    if (!text) throw emptyReply();
    return { result: text };
  }
}
