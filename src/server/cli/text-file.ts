import { readFileSync } from 'node:fs';
import { decodeSettings } from '../../html/encoding.js';
import { RteError, messageOf } from '../../protocol/errors.js';

export function readTextFile(path: string): string {
  try {
    return decodeSettings(readFileSync(path));
  } catch (thrown) {
    throw new RteError('invalid-config', `${path} could not be read: ${messageOf(thrown)}.`);
  }
}
