/** `$` alone also matches at a line's end, and the lookahead alone, in V8, in the middle of a character. */
const END = '$(?![\\s\\S])';
/** A back-reference is taken to be any text up to this long. */
const LONGEST_REFERENCE = 256;

const GROUP = /\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?/y;
const STRUCTURE = /[|*+?]|\{\d+,?\d*\}/y;
const REFERENCE = /\\[1-9]\d*|\\k<[^>]+>/y;
const ATOM = /\\(?:c[a-zA-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|0[0-7]{0,2}|[^])|[^]/y;
const UNICODE_ATOM =
  /\\(?:[pPu]\{[^}]+\}|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|c[a-zA-Z]|x\w\w|u\w{4}|[^])|[^]/uy;

/**
 * A pattern that finds the first place from which matching `pattern` could run into the end of the text. Whatever
 * starts before that place is settled, however the text goes on. In doubt, it names an earlier place.
 * Each part of the pattern is made to match either what it did, or the end of the text.
 */
export function unfinishedMatch({ source, flags }: RegExp): RegExp {
  let at = 0;

  function take(token: RegExp): string | undefined {
    token.lastIndex = at;
    const taken = token.exec(source)?.[0];
    at += taken?.length ?? 0;
    return taken;
  }

  function characterClass(): string {
    const start = at;
    for (let depth = 0; at === start || depth > 0; at++) {
      if (source[at] === '\\') at++;
      else if (source[at] === '[' && (depth === 0 || flags.includes('v'))) depth++;
      else if (source[at] === ']') depth--;
    }
    return source.slice(start, at);
  }

  function group(opening: string): string {
    const inner = sequence();
    at++;
    // Looking around is taken to succeed, but looking ahead can itself reach the end.
    if (/<[=!]$/.test(opening)) return '(?:)';
    if (/[=!]$/.test(opening)) return `(?:(?:${inner})${END}|)`;
    return `${opening.endsWith(':') ? opening : '(?:'}${inner})`;
  }

  function part(): string {
    const opening = take(GROUP);
    if (opening) return group(opening);
    if (take(REFERENCE)) return `(?:[\\s\\S]{0,${LONGEST_REFERENCE}})`;
    const atom = () =>
      source[at] === '[' ? characterClass() : take(/[uv]/.test(flags) ? UNICODE_ATOM : ATOM);
    return take(STRUCTURE) ?? `(?:${atom()}|${END})`;
  }

  function sequence(): string {
    let written = '';
    while (at < source.length && source[at] !== ')') written += part();
    return written;
  }

  return new RegExp(`(?:${sequence()})${END}`, `${flags.replace(/[gy]/g, '')}g`);
}
