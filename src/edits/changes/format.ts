import { count, fields, oneOf, text } from '../../protocol/checks.js';
import { isBlank, readable, sliceRuns } from '../document/block.js';
import { type Attributes, FLAGS, linkOf, withAttributes } from '../document/style.js';
import { type Drawing, type Kind, type Site, ghostAt } from './kind.js';
import type { Span } from './span.js';
import { type Summary, say } from './summary.js';

/** An edit that changes the formatting or the link of some text, and leaves the text itself alone. */
export interface Formatting {
  type: 'format';
  span: number;
  from: number;
  to: number;
  /** The attributes to set. A value of `null` removes one. */
  attributes: Attributes;
}

const FLAG_SUMMARIES: Record<string, [on: string, off: string]> = {
  bold: ['Make bold', 'Remove bold'],
  italic: ['Make italic', 'Remove italics'],
  underline: ['Underline', 'Remove the underline'],
  strikethrough: ['Strike through', 'Remove the strikethrough'],
  code: ['Format as code', 'Remove the code format'],
  subscript: ['Make subscript', 'Remove subscript'],
  superscript: ['Make superscript', 'Remove superscript'],
};

/**
 * Names the formatting that attribute changes turn on or off, as previews show it: `bold`, `no-link` or
 * `other`, for example.
 */
export function traitsSetBy(attributes: Attributes): string[] {
  return Object.entries(attributes).map(([name, value]) =>
    name === 'linkHref' || FLAGS.includes(name)
      ? `${value === null ? 'no-' : ''}${name.replace('Href', '')}`
      : 'other',
  );
}

const linksUnder = ({ span, from, to }: Formatting, spans: Span[]) =>
  [...new Set(sliceRuns(spans[span]!.runs, from, to).flatMap(({ style }) => linkOf(style) ?? []))].join(', ');

function summariesOf(edit: Formatting, spans: Span[]): Summary[] {
  return Object.entries(edit.attributes).flatMap(([name, value]) => {
    const flag = Object.hasOwn(FLAG_SUMMARIES, name) && FLAG_SUMMARIES[name]!;
    if (flag) return value === null ? say(`no-${name}`, flag[1]) : say(`as-${name}`, flag[0]);
    if (name === 'fontColor')
      return typeof value === 'string'
        ? say('colour', 'Set the colour to {colour}', { colour: value })
        : say('noColour', 'Remove the colour');
    if (name === 'fontBackgroundColor' && typeof value === 'string')
      return say('highlightIn', 'Highlight in {colour}', { colour: value });
    if (name === 'htmlMark' || name === 'fontBackgroundColor')
      return value ? say('highlight', 'Highlight') : say('noHighlight', 'Remove the highlight');
    if (name !== 'linkHref') return say('restyle', 'Change the formatting');
    const old = linksUnder(edit, spans);
    if (typeof value !== 'string') return say('unlink', 'Remove the link to {old}', { old });
    return old
      ? say('relink', 'Change the link from {old} to {href}', { old, href: value })
      : say('link', 'Link to {href}', { href: value });
  });
}

function wordsAt({ span, from, to }: Formatting, { ranges }: Site) {
  const { element, block, from: origin } = ranges[span]!.locateLoosely()!;
  return { element, block, from: origin + from, to: origin + to };
}

export const format: Kind<Formatting> = {
  since: 2,
  fields: {
    from: count,
    to: count,
    attributes: (value) =>
      fields({})(value) &&
      Object.entries(value as Attributes).every(([name, set]) =>
        name === 'linkHref' ? set === null || text(set) : !FLAGS.includes(name) || oneOf(null, true)(set),
      ),
  },
  isWithin: ({ span, from, to }, lengths) => from <= to && to <= lengths[span]!,
  sanitise: (edit, sanitiser) => ({ ...edit, attributes: sanitiser.attributes(edit.attributes) }),
  fits: ({ span }, { ranges }) => !!ranges[span]!.locate(),
  isDone(edit, site) {
    const { block, from, to } = wordsAt(edit, site);
    return sliceRuns(block.runs, from, to).every(
      ({ text, style }) => isBlank(readable(text)) || withAttributes(style, edit.attributes) === style,
    );
  },
  // Formatting is applied before the `text` stage, while its offsets are still valid. It does not shift any
  // offsets itself.
  stage: () => 'retype',
  apply(edit, site, writer) {
    const { element, from, to } = wordsAt(edit, site);
    return () => writer.format(element, from, to, edit.attributes);
  },
  describe: (edit, spans) => ({ formats: edit, summaries: summariesOf(edit, spans) }),
  draw(edit, site) {
    const { element: parent, from, to } = wordsAt(edit, site);
    const words: Drawing = { parent, from, to, look: 'changed', traits: traitsSetBy(edit.attributes) };
    const { linkHref } = edit.attributes;
    // The preview cannot show a colour or a class on the words, so a label names it.
    if (linkHref === undefined && words.traits!.includes('other'))
      return [words, ghostAt({ parent, offset: to }, 'label', summariesOf(edit, site.spans).slice(0, 1))];
    if (linkHref === undefined) return [words];
    const old = linksUnder(edit, site.spans);
    const label = typeof linkHref === 'string' ? `${old} → ${linkHref}`.trim() : say('unlinked', 'No link');
    return [words, ghostAt({ parent, offset: to }, 'label', [label])];
  },
};
