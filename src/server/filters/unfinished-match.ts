// Partial matching for regular expressions, which JavaScript lacks. A streaming filter needs it to know which
// text is safe to send.

/**
 * Matches only at the very end of the text. `$` alone would also match at the end of a line, and in V8 the
 * lookahead alone would match inside a surrogate pair.
 */
const END = '$(?![\\s\\S])';
/** A back-reference cannot be matched in part, so it is treated as any text of up to this length. */
const LONGEST_REFERENCE = 256;

// These patterns split the source of a regular expression into tokens: the opening of a group, `|` or a
// quantifier, a back-reference, and a single character or escape.
const GROUP = /\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?/y;
const STRUCTURE = /[|*+?]|\{\d+,?\d*\}/y;
const REFERENCE = /\\[1-9]\d*|\\k<[^>]+>/y;
const ATOM = /\\(?:c[a-zA-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|0[0-7]{0,2}|[^])|[^]/y;
const UNICODE_ATOM =
  /\\(?:[pPu]\{[^}]+\}|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|c[a-zA-Z]|x\w\w|u\w{4}|[^])|[^]/uy;

/**
 * Returns a pattern that finds the first offset from which a match of the given pattern could reach the end
 * of the text. Matches that start before that offset are final, however the text continues. When in doubt,
 * the offset is too early, which is safe.
 *
 * The result is built by rewriting each atom of the pattern to match either what it did before or the end of
 * the text.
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
    // Lookarounds are assumed to succeed. A lookahead can itself reach the end of the text, so that case is
    // matched too.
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
