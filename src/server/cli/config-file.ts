import { readFileSync } from 'node:fs';
import { decodeSettings } from '../../html/encoding.js';
import { RteError, messageOf } from '../../protocol/errors.js';

/**
 * The line of a JSON syntax error, as `, line N`. The parser's message is not shown, because it quotes the file, which
 * may contain a key.
 */
function placeOf(thrown: unknown, text: string): string {
  const position = /at position (\d+)/.exec(messageOf(thrown))?.[1];
  return position ? `, line ${text.slice(0, Number(position)).split('\n').length}` : '';
}

/** Reads a JSON object, without stray spaces around its names and values. */
export function parseConfigFile(
  text: string,
  path: string,
  example = '{ "port": 8080 }',
): Record<string, unknown> {
  const damaged = text.split('\n').findIndex((line) => line.includes('\ufffd'));
  if (damaged >= 0) {
    throw new RteError(
      'invalid-config',
      `${path}, line ${damaged + 1}: this is not UTF-8. Save the file as UTF-8.`,
    );
  }
  let config: unknown;
  try {
    config = JSON.parse(text.trim() ? text : '{}', (_name, value: unknown) =>
      typeof value === 'string' ? value.trim() : value,
    );
  } catch (thrown) {
    throw new RteError(
      'invalid-config',
      `${path}${placeOf(thrown, text)}: this is not valid JSON. Use straight double quotes, no comments and no comma after the last entry.`,
    );
  }
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new RteError('invalid-config', `${path} must hold one JSON object, such as ${example}.`);
  }
  return Object.fromEntries(Object.entries(config).map(([name, value]) => [name.trim(), value]));
}

export function readTextFile(path: string): string {
  try {
    return decodeSettings(readFileSync(path));
  } catch (thrown) {
    throw new RteError('invalid-config', `${path} could not be read: ${messageOf(thrown)}.`);
  }
}
