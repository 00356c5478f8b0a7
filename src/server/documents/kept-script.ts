import { createHash } from 'node:crypto';
import { withStandIns } from '../../html/page.js';

const STAND_IN = /<!--rte-kept-[\da-f]{16}-->|data-rte-kept-[\da-f]{16}(?:="")?/g;

/**
 * Replaces the script in a document with harmless placeholders, and returns a `restore` function that puts it back. The
 * editor removes script from its value, so saving would otherwise delete it from the file. The placeholders are
 * comments and attributes, which the editor keeps.
 */
export function masked(source: string) {
  const digestOf = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 16);
  const { html, scripts } = withStandIns(source, digestOf);
  const restore = (edited: string) =>
    edited.replace(STAND_IN, (all) => scripts[/rte-kept-\w+/.exec(all)![0]] ?? all);
  return { html, scripts, restore };
}
