import { EDIT_OPERATIONS } from '../../replies/operations/index.js';

export interface Tag {
  type: 'open' | 'close' | 'empty';
  /** In lower case. A numbered tag's name is its number. */
  name: string;
  raw: string;
}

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
/** An operation's attributes hold the writer's words and long lists of ids. */
const ATTRIBUTES = /\s(?:"[^"]{0,4000}"|[^<>"]){0,400}?/.source;

// Every length is bounded, so that a stray "<" delays little and no reply takes more than linear time.
const MARKUP = [
  `<(?<operation>${OPERATION})${ATTRIBUTES}(?<alone>/?)>`,
  /<(?<close>\/?)(?: {0,3}(?<number>\d{1,6}) {0,3}|(?<name>[a-zA-Z][\w-]{0,30})(?:\s[^<>]{0,400}?)?)(?<empty>\/?)>/
    .source,
  /(?<fence>```[\w-]{0,20})/.source,
  `&(?<entity>${Object.keys(ENTITIES).join('|')});`,
].join('|');
/** Matches the start of anything in `MARKUP` at the end of the text so far. */
const UNFINISHED =
  `<(?:${OPERATION})${ATTRIBUTES}(?:"[^"]{0,4000})?$|` +
  /(?:<\/?(?:[ \d]{0,12}\/?|[a-zA-Z][^<>]{0,440})|``?|```[\w-]{0,20}|&[#\w]{0,4})$/.source;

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

/** Finds the markup in a reply as it arrives. Where the pieces were cut makes no difference. */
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

/** A tag's attributes, by their names in camel case. One with no value is "true". */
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
