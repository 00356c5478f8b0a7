// A `<ruby>` is one inline object in the tree, but its base text is a part of the sentence. So passages spell that
// text out, and an edit either keeps the whole element or replaces it by plain words.

import { type Block, type Run, runsOf, sliceRuns, stylesOf, textOf } from './block.js';
import { styleOf } from './style.js';
import { unescapeText } from './tags.js';
import { type TreeElement, type TreeNode, isElement } from './tree.js';

const TAG = /<!--[^]*?-->|<(?:"[^"]*"|[^">])*>/g;
/** Matches the attributes that describe the element itself, as opposed to the formatting around it. */
const OWN_ATTRIBUTE = /^(?:html(?:ElementName|Content|CustomElementAttributes)|source)$/;

export const isRuby = (node: TreeNode) => isElement(node) && node.getAttribute('htmlElementName') === 'ruby';

const wordsIn = (html: string) =>
  unescapeText(html.replace(TAG, '').replaceAll('&nbsp;', '\u00a0'))
    .replace(/[ \t\r\n]+/g, ' ')
    .trim();

/** Each base text of a ruby, with the annotation that belongs to it. */
export function pairsOfRuby(ruby: TreeNode): { base: string; annotation: string }[] {
  const content = ruby.getAttribute('htmlContent') as string;
  const parts = content.replace(/<rp\b[^]*?<\/rp>|<rtc\b[^]*?<\/rtc>/g, '').split(/(<rt\b[^]*?<\/rt>)/);
  return parts.flatMap((part, at) =>
    at % 2 ? [] : { base: wordsIn(part), annotation: wordsIn(parts[at + 1] ?? '') },
  );
}

/** The base text of each ruby in a block, by its offset. */
export function rubiesIn(block: TreeElement): Map<number, Run> {
  const rubies = new Map<number, Run>();
  let offset = 0;
  for (const node of block.getChildren()) {
    const bases = isRuby(node) ? pairsOfRuby(node).map(({ base }) => base) : [];
    // The words of a script with spaces need those spaces back, which `pairsOfRuby` has trimmed.
    const text = bases.reduce(
      (all, base) => all + (/\w$/.test(all) && /^\w/.test(base) ? ' ' : '') + base,
      '',
    );
    if (text)
      rubies.set(offset, {
        text,
        style: styleOf([...node.getAttributes()].filter(([name]) => !OWN_ATTRIBUTE.test(name))),
      });
    offset += node.offsetSize;
  }
  return rubies;
}

/** The rubies in a range of a block, each with its offset. */
export const rubiesBetween = ({ rubies }: Block, from: number, to: number): [number, Run][] =>
  [...(rubies ?? [])].filter(([offset]) => from <= offset && offset < to);

/** The runs of a range of a block, with the base text in place of each ruby. */
export function runsWithBaseTexts(block: Block, from: number, to: number): Run[] {
  if (!block.rubies) return sliceRuns(block.runs, from, to);
  const runs: Run[] = [];
  for (const [offset, base] of rubiesBetween(block, from, to)) {
    runs.push(...sliceRuns(block.runs, from, offset), base);
    from = offset + 1;
  }
  runs.push(...sliceRuns(block.runs, from, to));
  return runsOf(textOf(runs), stylesOf(runs));
}
