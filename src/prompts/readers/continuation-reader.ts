import { cleanText } from '../../replies/clean-text.js';
import type { AiResponse } from '../../protocol/types.js';
import type { Reader } from './reader.js';
import type { Token } from './scanner.js';

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}。、]$/u;

/** Reads the words that follow a text. The model repeats the last word first, which shows whether a space is due. */
export class ContinuationReader implements Reader {
  #text = '';

  constructor(private readonly source: string) {}

  read(token: Token): void {
    if (token.type !== 'fence') this.#text += token.raw;
  }

  response(): AiResponse {
    const [said, before] = [cleanText(this.#text).trim(), this.source.trimEnd()];
    const isAfterSpace = before !== this.source;
    let repeated = Math.min(said.length, before.length);
    for (; repeated > 0; repeated--) {
      const lead = before.slice(0, -repeated);
      const isWhole = !/[\p{L}\p{N}]$/u.test(lead) || UNSPACED.test(lead);
      const goesOn = isAfterSpace && /^[\p{L}\p{N}]/u.test(said.slice(repeated));
      if (isWhole && !goesOn && before.endsWith(said.slice(0, repeated))) break;
    }
    const rest = said.slice(repeated);
    const needsSpace = !repeated && /^[\p{L}\p{N}]/u.test(rest) && !UNSPACED.test(before);
    return { result: isAfterSpace ? rest.trimStart() : needsSpace ? ` ${rest}` : rest };
  }
}
