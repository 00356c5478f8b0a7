import { RteError } from '../../protocol/errors.js';

const OUR_LINE = /^\s*(?:(?:export|set)\s+)?(RTE_AI_\w*)\s*(.*)$/is;
const QUOTED = /^(?:"([^"]*)"|'([^']*)'|`([^`]*)`|[“„]([^“”]*)[”“]|‘([^’]*)’)\s*(?:#.*)?$/s;

/** Removes the quotes and white space around a value. Returns `undefined` if a quote is not closed. */
export function unquote(written: string): string | undefined {
  const value = written.trim();
  if (!/^["'`“„‘]/.test(value)) return value;
  return QUOTED.exec(value)?.slice(1).join('').trim();
}

/**
 * Reads the `RTE_AI_` lines of a `.env` file, and ignores all others. Node 20's `parseEnv` is not used, because it
 * loses the line after a BOM or after a line without "=", and reads indented comments as settings.
 */
export function parseEnvFile(text: string, path: string): Record<string, string> {
  const variables: Record<string, string> = {};
  text.split('\n').forEach((line, index) => {
    const [, name, rest = ''] = OUR_LINE.exec(line) ?? [];
    if (!name) return;
    const wrong = (problem: string) =>
      new RteError('invalid-config', `${path}, line ${index + 1}: ${problem}. Write ${name}=value.`);
    if (!rest.startsWith('=')) throw wrong('"=" is missing');
    const written = rest.slice(1);
    const isQuoted = unquote(written) !== written.trim();
    const value = unquote(isQuoted ? written : written.replace(/\s#.*/s, ''));
    if (value === undefined) throw wrong('the quotes do not match');
    if (value.includes('\ufffd')) throw wrong('the value is not in UTF-8');
    variables[name.toUpperCase()] = value;
  });
  return variables;
}
