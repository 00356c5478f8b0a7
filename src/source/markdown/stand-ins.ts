// Replaces a file's own script with harmless stand-ins. The editor removes script from its value, so saving would
// otherwise delete it from the file.

import { hashOf } from '../../edits/document/hash.js';
import { type Patch, patched } from '../patches.js';
import { readDocument } from './document.js';
import { type Finding, findingsIn, withoutOverlaps } from './findings.js';
import { boxTextOf } from './read-inline.js';
import { type KeptScript, marginAt, withScript } from './restore-script.js';
import { type CleanHtml, scriptIn } from './script.js';

/** HTML that is left open counts as script only once all other script is gone, and two readings may overlap. */
const ROUNDS = 3;

export interface WithStandIns {
  source: string;
  kept: KeptScript;
  /** Each script in a form that is the same wherever it stands. */
  texts: Set<string>;
}

/**
 * A stand-in is read as what it replaces: an address, a block that is a box, or a box within a line. The last is no
 * comment, because that would start a block of HTML at the start of a line.
 */
function standInFor({ type, isBlock, harmless }: Finding, text: string): string {
  const name = `rte-kept-${hashOf(text)}`;
  if (isBlock) return `<!--${name}-->`;
  const isAutolink = harmless?.startsWith('\\');
  return type === 'address' && !isAutolink ? name : `{{${name}}}`;
}

export function withStandIns(file: string, cleanHtml: CleanHtml): WithStandIns {
  const result: WithStandIns = { source: file, kept: {}, texts: new Set() };
  for (let round = 0; round < ROUNDS; round++) {
    const { source, kept, texts } = result;
    const scripts = scriptIn(source, cleanHtml);
    if (!scripts.length) break;
    // A stand-in inside a formula or a component would end it, so all of it is replaced.
    const boxes = withoutOverlaps(findingsIn(readDocument(source)).filter(({ type }) => type === 'box'));
    let at = 0;
    const widened = scripts.map((script) => {
      while (boxes[at] && boxes[at]!.to < script.to) at++;
      return boxes[at] && boxes[at]!.from <= script.from ? boxes[at]! : script;
    });
    const patches = withoutOverlaps(widened).map((finding): Patch => {
      const { from, to } = finding;
      const raw = withScript(source.slice(from, to), kept);
      const margin = /[\r\n]/.test(raw) ? marginAt(source, from) : '';
      const text = boxTextOf(raw, margin);
      const html = standInFor(finding, text);
      (kept[html] ??= []).push({ raw, margin });
      texts.add(text);
      return { from, to, html };
    });
    result.source = patched(source, patches);
  }
  return result;
}
