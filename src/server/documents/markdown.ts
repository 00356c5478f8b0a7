// What the server does with a Markdown document. It has the parser, so it loads with the first such document.
import { RteError } from '../../protocol/errors.js';
import { blocksOf, readDocument, readWhole } from '../../source/markdown/document.js';
import { withScript } from '../../source/markdown/restore-script.js';
import { markdownWithoutScript } from '../../source/markdown/script.js';
import { withStandIns } from '../../source/markdown/stand-ins.js';
import { markdownToHtml } from '../../source/markdown/to-html.js';
import { withinLimits } from './markdown-limits.js';
import { withoutScript } from './no-script.js';

export const htmlOf = (source: string) => withinLimits(source, markdownToHtml);

export const cleaned = (source: string) =>
  withinLimits(source, () => markdownWithoutScript(source, withoutScript));

const standInsOf = (source: string) => withinLimits(source, () => withStandIns(source, withoutScript));

/** As `masked` in `kept-script.ts`. `restoreShared` takes text from pages, and lets only the file's own script through. */
export function masked(file: string) {
  const { source, kept, texts } = standInsOf(file);
  const restore = (edited: string) => withinLimits(withScript(edited, kept), readDocument).source;
  function restoreShared(shared: string): string {
    const clean = cleaned(shared);
    const restored = restore(clean);
    if (restored === clean) return clean;
    const found = standInsOf(restored);
    if ([...found.texts].every((text) => texts.has(text)) && cleaned(found.source) === found.source)
      return restored;
    throw new RteError(
      'invalid-request',
      'A placeholder for the file’s script (rte-kept-…) stands where the text beside it would become script, so nothing was saved. Move it back, or delete it.',
    );
  }
  return { html: source, scripts: kept, restore, restoreShared };
}

/** The text that a heading shows, without its marks, images and tags. */
export function wordsOfHeading(line: string): string {
  const runs = blocksOf(readWhole(`# ${line}`))[0]!.runs!;
  return runs.map(({ type, text }) => (type === 'text' ? text : type === 'break' ? ' ' : '')).join('');
}
