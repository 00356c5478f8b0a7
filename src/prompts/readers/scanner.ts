// Splits a streaming reply into tokens: text, tags, code fences and entities.

import { EDIT_OPERATIONS } from '../../replies/operations/index.js';

export interface Tag {
  type: 'open' | 'close' | 'empty';
  /** The tag's name in lower case. For a numbered tag such as `<1>`, the name is the number. */
  name: string;
  raw: string;
}

/** `raw` is always the text as the model wrote it. A `cut-tag` is a tag that the end of the reply cut off. */
export type Token =
  | Tag
  | { type: 'text' | 'fence' | 'cut-tag'; raw: string }
  | { type: 'entity'; raw: string; char: string };

export const isNumbered = (token: Token) => 'name' in token && /^\d/.test(token.name);

export const charactersOf = (token: Token) => (token.type === 'entity' ? token.char : token.raw);

const ENTITIES: Record<string, string> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
  '#39': "'",
  nbsp: '\u00a0',
};

const OPERATION = Object.keys(EDIT_OPERATIONS).join('|');
/**
 * Matches the attributes of an operation's tag. Quoted values may be long and contain `<` or `>`, because
 * they hold the writer's words and lists of ids.
 */
const ATTRIBUTES = /\s(?:"[^"]{0,4000}"|[^<>"]){0,400}?/.source;

// Every repetition in these patterns is bounded. A stray "<" therefore holds back only a little text, and
// scanning takes linear time.
const MARKUP = [
  `<(?<operation>${OPERATION})${ATTRIBUTES}(?<alone>/?)>`,
  /<(?<close>\/?)(?: {0,3}(?<number>\d{1,6}) {0,3}|(?<name>[a-zA-Z][\w-]{0,30})(?:\s[^<>]{0,400}?)?)(?<empty>\/?)>/
    .source,
  /(?<fence>```[\w-]{0,20})/.source,
  `&(?<entity>${Object.keys(ENTITIES).join('|')});`,
].join('|');
/** Matches markup that has begun but is not complete at the end of the text received so far. */
const UNFINISHED =
  `<(?:${OPERATION})${ATTRIBUTES}(?:"[^"]{0,4000})?$|` +
  /(?:<\/?(?:[ \d]{0,12}\/?|[a-zA-Z][^<>]{0,440})|``?|```[\w-]{0,20}|&[#\w]{0,4})$/.source;

/**
 * Matches an unfinished tag that suggests that the reply was cut off: `<` or `</` with at most a name, or a segment,
 * insert or operation tag that ends within its attributes. Other unfinished tags, such as `<1`, count as text.
 */
const CUT_TAG = new RegExp(`^</?(?:[a-z-]*|(?:segment|insert)\\s[^>]*|(?:${OPERATION})\\s[^]*)/?$`, 'i');

const AT_END = new RegExp(MARKUP, 'g');
const MID_STREAM = new RegExp(`(?<unfinished>${UNFINISHED})|${MARKUP}`, 'g');

function tokenOf({ 0: raw, groups = {} }: RegExpExecArray): Token {
  const { close, number, name, empty, fence, entity, operation, alone } = groups;
  if (operation) return { type: alone ? 'empty' : 'open', name: operation, raw };
  if (fence) return { type: 'fence', raw };
  if (entity) return { type: 'entity', raw, char: ENTITIES[entity]! };
  return { type: close ? 'close' : empty ? 'empty' : 'open', name: (number ?? name!).toLowerCase(), raw };
}

/**
 * Splits a reply into tokens as it arrives. Incomplete markup is held back until the next piece, so the same
 * markup is found however the stream was chunked.
 */
export class Scanner {
  #held = '';

  push(piece: string): Token[] {
    if (!this.#held && !/[<`&]/.test(piece)) return piece ? [{ type: 'text', raw: piece }] : [];
    return this.#scan(this.#held + piece, MID_STREAM);
  }

  end(): Token[] {
    const raw = this.#held;
    this.#held = '';
    return CUT_TAG.test(raw) ? [{ type: 'cut-tag', raw }] : this.#scan(raw, AT_END);
  }

  #scan(text: string, pattern: RegExp): Token[] {
    const tokens: Token[] = [];
    let at = 0;
    this.#held = '';
    for (const match of text.matchAll(pattern)) {
      if (match.index > at) tokens.push({ type: 'text', raw: text.slice(at, match.index) });
      if (match.groups?.unfinished) this.#held = match[0];
      else tokens.push(tokenOf(match));
      at = match.index + match[0].length;
    }
    if (at < text.length) tokens.push({ type: 'text', raw: text.slice(at) });
    return tokens;
  }
}

export const unescaped = (text: string) =>
  text.replace(/&(#?\w+);/g, (raw, name: string) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name]! : raw));

/**
 * Returns a tag's attributes by their names in camel case. An attribute with no value gets the string "true".
 */
export function attributesOfTag({ raw }: Pick<Tag, 'raw'>): Record<string, string | undefined> {
  const pairs = raw
    .replace(/^<[\w-]+|\/?>$/g, '')
    .matchAll(/([a-z][\w-]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|“([^”]*)”|(\S+)))?/gi);
  return Object.fromEntries(
    Array.from(pairs, ([, name, ...values]) => [
      name!.replace(/[-_](\w)/g, (_dash, letter: string) => letter.toUpperCase()),
      unescaped(values.find((value) => value !== undefined) ?? 'true'),
    ]),
  );
}
