import { type Check, count, fields, listOf, optional, text } from '../../protocol/checks.js';
import { textOf } from '../document/block.js';
import { holdsBlockMarkup } from '../document/general-html.js';
import { isImageReference } from '../document/images.js';
import { FLAGS, attributesOf, styleOf, traitsOf } from '../document/style.js';
import { type Change, effectsOf, withMarks } from './change.js';
import { type NewNode, areRuns } from './content.js';
import {
  harmlessEquationOf,
  harmlessPartOf,
  isHarmlessAttribute,
  isHarmlessElement,
  isTextElementName,
} from './harmless.js';
import { isHarmlessNoteLink, ownAttributesOf } from './harmless-notes.js';
import type { Sanitiser } from './kind.js';
import { isEditType, kindOf } from './kinds.js';

import type { Span } from './span.js';

// Checks and sanitises changes that come from storage or from other people, and therefore cannot be trusted.

const isEdit: Check = (value) => {
  const { type } = (value ?? {}) as { type?: unknown };
  return isEditType(type) && fields({ span: count, ...kindOf({ type }).fields })(value);
};

const areTexts: Check = (value) => fields({})(value) && Object.values(value as object).every(text);

export const areWarnings = listOf(fields({ code: text, message: text }));

const hasFields = fields({
  spans: listOf(
    fields({
      block: count,
      from: count,
      to: count,
      runs: areRuns,
      equations: optional(areTexts),
      prefix: text,
      suffix: text,
      noteLinks: optional(listOf(Array.isArray)),
    }),
  ),
  edits: listOf(isEdit),
  marks: listOf(fields({ span: count, from: count, to: count, text })),
  warnings: areWarnings,
  image: optional((value) => isImageReference(value) && fields({ alt: text })(value)),
});

/** Whether stored data is a well-formed change, in which every edit and mark stays within its span. */
export function isChange(value: unknown): value is Change {
  if (!hasFields(value)) return false;
  const { spans, edits, marks } = value as Change;
  const lengths = spans.map((span) => textOf(span.runs).length);
  return (
    marks.every(({ span, from, to }) => from <= to && to <= lengths[span]!) &&
    edits.every((edit) => edit.span < spans.length && (kindOf(edit).isWithin?.(edit, lengths) ?? true))
  );
}

/**
 * Whether a change's edits produce the same text as its marks, so that the preview does not hide what will be
 * applied.
 */
export function showsItsEdits(change: Change): boolean {
  const { spans, marks } = change;
  const effects = effectsOf(change);
  return spans.every(({ runs }, span) => {
    const after = (replacements: Parameters<typeof withMarks>[1]) => withMarks(textOf(runs), replacements);
    const made = effects.flatMap((effect) => (effect.span === span && effect.replaces) || []);
    return (
      after(made.map((each) => ({ ...each, text: textOf(each.runs) }))) ===
      after(marks.filter((mark) => mark.span === span))
    );
  });
}

const LIST_ATTRIBUTE = /^list(?:ItemId|Type|Indent|Start|Reversed|Style)$/;

/** Creates a sanitiser. `present` holds formatting that is already in the document, which is therefore allowed. */
function sanitiserFor(present: Set<string>, html: Sanitiser['html']): Sanitiser {
  const isHarmless = ([name, value]: [string, unknown]) =>
    value === null ||
    present.has(JSON.stringify([name, value])) ||
    FLAGS.includes(name) ||
    isHarmlessAttribute(name, value);
  const sanitiser: Sanitiser = {
    html,
    attributes: (attributes) => Object.fromEntries(Object.entries(attributes).filter(isHarmless)),
    shape: ({ name, attributes }) => ({
      name: /^heading[1-6]$/.test(name) ? name : 'paragraph',
      attributes: Object.fromEntries(
        Object.entries(attributes).filter(
          ([key, value]) =>
            LIST_ATTRIBUTE.test(key) || (key === 'htmlOlAttributes' && isHarmlessAttribute(key, value)),
        ),
      ),
    }),
    form: ({ name, attributes, item }, was) => ({
      ...(name && { name: isTextElementName(name) ? name : 'paragraph' }),
      attributes: Object.fromEntries(
        Object.entries(attributes).flatMap(([key, value]): [string, unknown][] => {
          if (value === null || isHarmlessAttribute(key, value)) return [[key, value]];
          // Without `was`, a part of the markup would take the place of all that the element has.
          const part = was && holdsBlockMarkup(key) && harmlessPartOf(key, value, was[key]);
          return part ? [[key, part]] : [];
        }),
      ),
      ...(item && { item }),
    }),
    nodes: (nodes) =>
      nodes.flatMap((node): NewNode[] => {
        if ('text' in node) return sanitiser.runs([{ text: node.text, style: node.style }]);
        if ('same' in node) return [{ same: node.same }];
        const { name, children } = node;
        if (isHarmlessNoteLink(node))
          return [
            {
              name,
              attributes: { ...sanitiser.attributes(node.attributes), ...ownAttributesOf(node) },
              children: [],
            },
          ];
        const equation = harmlessEquationOf(node);
        if (equation)
          return [
            { name, attributes: { ...sanitiser.form(node, {}).attributes, ...equation }, children: [] },
          ];
        if (!isHarmlessElement(name)) return [];
        // An element that has text but does not declare `isText` is marked here, or its text would be left out
        // of the preview.
        const isText = node.isText ?? children.some((child) => 'text' in child);
        return [
          {
            ...sanitiser.form(node, {}),
            name,
            children: sanitiser.nodes(children),
            ...(isText && { isText }),
          },
        ];
      }),
    runs: (runs) =>
      runs.map((run) => ({
        ...run,
        style: styleOf(Object.entries(attributesOf(run.style)).filter(isHarmless)),
        shape: run.shape && sanitiser.shape(run.shape),
      })),
  };
  return sanitiser;
}

/** Sanitises a change from someone else, so that it adds only what `harmless.ts` allows. */
export function sanitisedChange(change: Change, html: Sanitiser['html']): Change {
  // An edit may reuse the formatting that is recorded in a span whose text is replaced. That record can be trusted,
  // because the span's formatting is compared with the document before the edit is applied.
  const compared = new Set(
    effectsOf(change).flatMap(({ span, replaces }) => (replaces ? change.spans[span]! : [])),
  );
  const traitsIn = (spans: Span[]) =>
    new Set(spans.flatMap(({ runs, loose }) => (loose ? [] : runs.flatMap(({ style }) => traitsOf(style)))));
  const shared = sanitiserFor(traitsIn([...compared].filter(({ optional }) => !optional)), html);
  const edits = change.edits.map((edit) => {
    const span = change.spans[edit.span]!;
    const sanitiser = span.optional && compared.has(span) ? sanitiserFor(traitsIn([span]), html) : shared;
    return kindOf(edit).sanitise?.(edit, sanitiser) ?? edit;
  });
  return { ...change, edits };
}
