import { type Check, count, fields, listOf, text } from '../../protocol/checks.js';
import { textOf } from '../document/block.js';
import { attributesOf, isSafeLink, styleOf, traitsOf } from '../document/style.js';
import type { Change } from './change.js';
import { areRuns } from './content.js';
import type { Guard } from './kind.js';
import { effectOf, isEditType, kindOf } from './kinds.js';

const isEdit: Check = (value) => {
  const { type } = (value ?? {}) as { type?: unknown };
  return isEditType(type) && fields({ span: count, ...kindOf({ type }).fields })(value);
};

export const areWarnings = listOf(fields({ code: text, message: text }));

const hasFields = fields({
  spans: listOf(fields({ block: count, from: count, to: count, runs: areRuns, prefix: text, suffix: text })),
  edits: listOf(isEdit),
  marks: listOf(fields({ span: count, from: count, to: count, text })),
  warnings: areWarnings,
});

/** Whether stored data is a change, and every edit stays within the text that it quotes. */
export function isChange(value: unknown): value is Change {
  if (!hasFields(value)) return false;
  const { spans, edits, marks } = value as Change;
  const lengths = spans.map((span) => textOf(span.runs).length);
  return (
    spans.length > 0 &&
    marks.every(({ span, from, to }) => from <= to && to <= lengths[span]!) &&
    edits.every((edit) => edit.span < spans.length && (kindOf(edit).isWithin?.(edit, lengths) ?? true))
  );
}

/** Whether the edits do just what the marks show. */
export function showsItsEdits({ spans, edits, marks }: Change): boolean {
  return spans.every(({ runs }, span) => {
    const after = (replacements: { from: number; to?: number; text: string }[]) =>
      replacements.reduceRight(
        (text, { from, to = Infinity, text: words }) => text.slice(0, from) + words + text.slice(to),
        textOf(runs),
      );
    const made = edits.flatMap((edit) => (edit.span === span && effectOf(edit).replaces) || []);
    return (
      after(made.map((each) => ({ ...each, text: textOf(each.runs) }))) ===
      after(marks.filter((mark) => mark.span === span))
    );
  });
}

const SIMPLE_FORMATTING = /^(?:bold|italic|underline|strikethrough|code|subscript|superscript)$/;
const LIST_ATTRIBUTE = /^list(?:ItemId|Type|Indent|Start|Reversed|Style)$/;

/** Someone else's change may bring no more into the document than a model's reply could. */
export function disarmed(change: Change, html: Guard['html']): Change {
  // The spans are compared with the document before anything is applied, so their formatting is known to be there.
  const present = new Set(change.spans.flatMap(({ runs }) => runs.flatMap(({ style }) => traitsOf(style))));
  const isHarmless = ([name, value]: [string, unknown]) =>
    present.has(JSON.stringify([name, value])) ||
    SIMPLE_FORMATTING.test(name) ||
    (name === 'linkHref' && isSafeLink(String(value)));
  const guard: Guard = {
    html,
    shape: ({ name, attributes }) => ({
      name: /^heading[1-6]$/.test(name) ? name : 'paragraph',
      attributes: Object.fromEntries(Object.entries(attributes).filter(([key]) => LIST_ATTRIBUTE.test(key))),
    }),
    runs: (runs) =>
      runs.map((run) => ({
        ...run,
        style: styleOf(Object.entries(attributesOf(run.style)).filter(isHarmless)),
        shape: run.shape && guard.shape(run.shape),
      })),
  };
  return { ...change, edits: change.edits.map((edit) => kindOf(edit).disarm?.(edit, guard) ?? edit) };
}
