import { createHash } from 'node:crypto';
import { withStandIns } from '../../html/page.js';

const STAND_IN = /<!--rte-kept-[\da-f]{16}-->|data-rte-kept-[\da-f]{16}(?:="")?/g;

/**
 * The editor cuts script out of what it is given, and saving would then cut it out of the document. So it is given
 * harmless stand-ins, which it keeps as it does any comment or attribute, and `restore` puts the script back.
 */
export function masked(source: string) {
  const digestOf = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 16);
  const { html, scripts } = withStandIns(source, digestOf);
  const restore = (edited: string) =>
    edited.replace(STAND_IN, (all) => scripts[/rte-kept-\w+/.exec(all)![0]] ?? all);
  return { html, scripts, restore };
}
