import { createHash } from 'node:crypto';
import { decodeEntities } from '../../html/parse.js';
import { BARRED, runsScript } from '../../html/policy/page-content.js';
import { piecesOf, startTagOf, withAttributes } from '../../source/markup.js';

const STAND_IN = /<!--rte-kept-[\da-f]{16}-->|data-rte-kept-[\da-f]{16}(?:="")?/g;

/**
 * The editor cuts script out of what it is given, and saving would then cut it out of the document. So it is given
 * harmless stand-ins, which it keeps as it does any comment or attribute, and `restore` puts the script back.
 */
export function masked(source: string): { html: string; restore: (html: string) => string } {
  const originals = new Map<string, string>();
  const nameFor = (original: string) => {
    const name = `rte-kept-${createHash('sha256').update(original).digest('hex').slice(0, 16)}`;
    originals.set(name, original);
    return name;
  };
  const pieces = piecesOf(source).map(({ kind, name, html }) => {
    if (BARRED.has(name)) return `<!--${nameFor(html)}-->`;
    if (kind !== 'open' && kind !== 'raw') return html;
    const tag = startTagOf(html);
    const safe = withAttributes(tag, (attribute, written) =>
      runsScript(name, attribute.name, decodeEntities(attribute.value))
        ? `data-${nameFor(written)}=""`
        : undefined,
    );
    return safe + html.slice(tag.length);
  });
  return {
    html: pieces.join(''),
    restore: (html) => html.replace(STAND_IN, (all) => originals.get(/rte-kept-\w+/.exec(all)![0]) ?? all),
  };
}
