import { readFileSync } from 'node:fs';
import { RteError, messageOf } from '../../protocol/errors.js';
import { decodeText } from '../text-encoding.js';

export function readTextFile(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch (thrown) {
    throw new RteError('invalid-config', `${path} could not be read: ${messageOf(thrown)}.`);
  }
}
