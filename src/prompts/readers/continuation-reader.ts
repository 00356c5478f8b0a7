import { cleanText } from '../../replies/text/clean-text.js';
import type { AiResponse } from '../../protocol/types.js';
import type { Reader } from './reader.js';
import type { Token } from './scanner.js';

/** Matches text that ends in a script which is written without spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}。、]$/u;

/**
 * Reads an autocompletion. The model is told to repeat the text's last word before it continues, which shows
 * whether the continuation starts with a space or completes that word.
 */
export class ContinuationReader implements Reader {
  #text = '';

  constructor(private readonly source: string) {}

  read(token: Token): void {
    if (token.type !== 'fence') this.#text += token.raw;
  }

  response(): AiResponse {
    const [reply, before] = [cleanText(this.#text).trim(), this.source.trimEnd()];
    const isAfterSpace = before !== this.source;
    // Finds the longest start of the reply that repeats the end of the text, beginning at a word boundary.
    let repeated = Math.min(reply.length, before.length);
    for (; repeated > 0; repeated--) {
      const lead = before.slice(0, -repeated);
      const isWhole = !/[\p{L}\p{N}]$/u.test(lead) || UNSPACED.test(lead);
      const goesOn = isAfterSpace && /^[\p{L}\p{N}]/u.test(reply.slice(repeated));
      if (isWhole && !goesOn && before.endsWith(reply.slice(0, repeated))) break;
    }
    const rest = reply.slice(repeated);
    const needsSpace = !repeated && /^[\p{L}\p{N}]/u.test(rest) && !UNSPACED.test(before);
    return { result: isAfterSpace ? rest.trimStart() : needsSpace ? ` ${rest}` : rest };
  }
}
