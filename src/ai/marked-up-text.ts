import { diffWordsWithSpace } from 'diff';
import { escapeText } from '../html/serialise.js';

/** One character as the writer sees it, or a tag, which is not shown. */
interface Token {
  shown: string;
  source: string;
}

const ENTITY = String.raw`&(?:\w+|#\d+|#x[\da-f]+);`;
const HTML_TAG = String.raw`</?[a-z](?:[^>"']|"[^"]*"|'[^']*')*>`;
const SEGMENT_TOKEN = /<\/?\s*\d+\s*\/?>|&(?:lt|gt|amp);|[^]/g;
const HTML_TOKEN = new RegExp(String.raw`${HTML_TAG}|${ENTITY}|[^]`, 'gi');
const INLINE_TAG = /^<\/?(?:a|abbr|b|br|code|del|em|i|img|ins|kbd|mark|s|small|span|strong|sub|sup|u)\b/i;
const EMPTY_ELEMENT = /<(\w+)(?:\s[^>]*)?><\/\1>/g;
/** Beyond this many differing words, the edit counts as one replacement. A finer diff would hold up typing. */
const MOST_DIFFERENCES = 400;

const isTag = (source: string) => source.length > 1 && source.startsWith('<');

function decoded(source: string): string {
  if (source.length === 1) return source;
  // The HTML parser drops leading white space, so a full stop is put in front and removed again afterwards.
  return new DOMParser().parseFromString(`.${source}`, 'text/html').body.textContent.slice(1);
}

/**
 * Splits marked-up text into one token for each tag, and one for each UTF-16 code unit that the writer sees. An entity
 * for an emoji, such as `&#128512;`, therefore gives two tokens.
 */
function tokensOf(source: string, pattern: RegExp, isBreak: (tag: string) => boolean): Token[] {
  return (source.match(pattern) ?? []).flatMap((piece) => {
    if (isTag(piece)) return { source: piece, shown: isBreak(piece) ? '\n' : '' };
    const shown = decoded(piece);
    if (shown.length === 1) return { source: piece, shown };
    return shown.split('').map((unit) => ({ source: escapeText(unit), shown: unit }));
  });
}

/** A text whose tags are hidden from the writer, and stay around their words when the writer edits the text. */
export class MarkedUpText {
  /** What the writer sees and edits. */
  text: string;
  readonly #original: string;

  private constructor(
    private readonly tokens: Token[],
    private readonly encode: (typed: string) => string,
  ) {
    this.text = this.#original = tokens.map(({ shown }) => shown).join('');
  }

  /** Plain text or Markdown, which is shown as it is. */
  static plain(text: string): MarkedUpText {
    const tokens = text.split('').map((unit) => ({ shown: unit, source: unit }));
    return new MarkedUpText(tokens, (typed) => typed);
  }

  /** The text of a segment. `isBreak` says which of its numbered tags stand for line breaks. */
  static segment(source: string, isBreak: (id: number) => boolean): MarkedUpText {
    const tokens = tokensOf(source, SEGMENT_TOKEN, (tag) => isBreak(Number(/\d+/.exec(tag))));
    return new MarkedUpText(tokens, escapeText);
  }

  /** The inline content of one HTML block. */
  static html(source: string): MarkedUpText {
    const tokens = tokensOf(source, HTML_TOKEN, (tag) => /^<br\b/i.test(tag));
    return new MarkedUpText(tokens, (typed) => escapeText(typed).replaceAll('\n', '<br>'));
  }

  /** The edited text with its tags. Words that replace others take their place within the tags. */
  get source(): string {
    const { tokens, text } = this;
    const differences = diffWordsWithSpace(this.#original, text, { maxEditLength: MOST_DIFFERENCES }) ?? [
      { value: this.#original, added: false, removed: true },
      { value: text, added: true, removed: false },
    ];
    const pieces: string[] = [];
    let at = 0;
    /** The index in `pieces` at which the words that were just removed began. */
    let gap: number | undefined;
    for (const { value, added, removed } of differences) {
      if (added) {
        // Words typed at the end of a link or a bold phrase stay outside it.
        if (gap === undefined) while (tokens[at]?.source.startsWith('</')) pieces.push(tokens[at++]!.source);
        pieces.splice(gap ?? pieces.length, 0, this.encode(value));
      }
      gap = undefined;
      for (let left = added ? 0 : value.length; left > 0; at++) {
        const { shown, source } = tokens[at]!;
        if (shown) left--;
        if (shown && removed) gap ??= pieces.length;
        else pieces.push(source);
      }
    }
    const source = [...pieces, ...tokens.slice(at).map((token) => token.source)].join('');
    return text !== this.#original && tokens.some(({ shown }) => !shown)
      ? source.replace(EMPTY_ELEMENT, '')
      : source;
  }
}

/** Splits HTML into the inline content of each block, and the markup between. */
export function splitHtml(html: string): (string | MarkedUpText)[] {
  const pieces: (string | MarkedUpText)[] = [];
  let start = 0;
  const addUpTo = (end: number) => {
    const content = MarkedUpText.html(html.slice(start, end));
    pieces.push(content.text.trim() ? content : html.slice(start, end));
  };
  for (const { 0: tag, index } of html.matchAll(new RegExp(HTML_TAG, 'gi'))) {
    if (INLINE_TAG.test(tag)) continue;
    addUpTo(index);
    pieces.push(tag);
    start = index + tag.length;
  }
  addUpTo(html.length);
  return pieces;
}
