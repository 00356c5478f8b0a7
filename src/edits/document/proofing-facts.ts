// What a proofreader must know about a passage, and cannot tell from its text.

import type { Segment } from '../../protocol/types.js';
import type { Passage } from './passage.js';
import { type TextRange, protectedRangesIn } from './protected.js';
import { rubiesBetween } from './ruby.js';
import { attributesOf } from './style.js';
import type { TreeElement } from './tree.js';

/** The `lang` in some model attributes. A list item also holds those of its list, which count last. */
function languageIn(attributes: Iterable<[string, unknown]>): string | undefined {
  const rankOf = (name: string) => (/^html[OU]l/.test(name) ? 2 : Number(name.startsWith('htmlLi')));
  return [...attributes]
    .sort(([a], [b]) => rankOf(a) - rankOf(b))
    .map(([, value]) => (Object(value) as { attributes?: Record<string, string> }).attributes)
    .map((html) => html?.lang ?? html?.['xml:lang'])
    .find(Boolean);
}

/** The protected ranges of a passage, and those whose markup states a language. `ancestry` starts with its block. */
export function proofingFactsOf(
  { source, from, to }: Passage,
  ancestry: TreeElement[],
  protect: readonly RegExp[],
): Pick<Segment, 'protected' | 'languages'> {
  const inSegment = (offset: number) => {
    const end = Math.min(to, Math.max(from, offset));
    return rubiesBetween(source, from, end).reduce((sum, [, { text }]) => sum + text.length - 1, end - from);
  };
  const clipped = <Range extends TextRange>(ranges: Range[]) =>
    ranges
      .map((range) => ({ ...range, from: inSegment(range.from), to: inSegment(range.to) }))
      .filter((range) => range.from < range.to);
  const ofBlock = ancestry.map((element) => languageIn(element.getAttributes())).find(Boolean);
  let end = 0;
  const languages = clipped(
    source.runs.flatMap(({ text, style }) => {
      const lang = (style.includes('lang"') && languageIn(Object.entries(attributesOf(style)))) || ofBlock;
      end += text.length;
      return lang ? { from: end - text.length, to: end, lang } : [];
    }),
  );
  const ranges = clipped(protectedRangesIn(source, ancestry, protect));
  return { ...(ranges.length > 0 && { protected: ranges }), ...(languages.length > 0 && { languages }) };
}
