import { z } from 'zod';
import { untaggedText } from '../edits/document/tags.js';
import { RteError } from '../protocol/errors.js';
import { PLAN_OPERATIONS } from '../protocol/operations.js';
import { styleGuideProblem } from '../protocol/style-guide.js';
import type { RequestFields, StyleGuide } from '../protocol/types.js';
import { assertAttachable, attachments } from './attachments.js';
import { listOf, validate } from './validate.js';

const text = z.string().nullish();
const name = z.string().max(100).nullish();

const many = <Item extends z.ZodType>(item: Item) => listOf(item, 50_000);

const id = z.string().regex(/^[\w.:-]{1,64}$/, 'expected 1 to 64 letters, digits or any of _ . : -');
const ordinal = z.int().min(1);
const place = {
  table: ordinal,
  row: ordinal,
  column: ordinal,
  rowSpan: ordinal.optional(),
  columnSpan: ordinal.optional(),
};
const range = { from: z.int().min(0), to: z.int().min(0) };
const tagNumber = z.string().regex(/^\d{1,6}$/);

/**
 * An optional field that only describes the document. A value that this server cannot read, perhaps from a newer page,
 * is dropped without an error.
 */
const droppedIfInvalid = <Value extends z.ZodType>(value: Value) => value.optional().catch(undefined);

const flag = droppedIfInvalid(z.literal(true));
const html = droppedIfInvalid(z.string());

const segments = many(
  z.object({
    id,
    level: droppedIfInvalid(ordinal),
    list: droppedIfInvalid(z.enum(['bulleted', 'numbered'])),
    cell: droppedIfInvalid(z.object(place)),
    tags: droppedIfInvalid(z.record(tagNumber, z.array(z.string().max(40)).max(20))),
    links: droppedIfInvalid(z.record(tagNumber, z.string())),
    protected: droppedIfInvalid(many(z.object(range))),
    languages: droppedIfInvalid(many(z.object({ ...range, lang: z.string() }))),
    text: z.string(),
    kind: droppedIfInvalid(
      z.enum(['heading', 'item', 'cell', 'quote', 'caption', 'code', 'term', 'definition', 'summary']),
    ),
    language: droppedIfInvalid(z.string().max(100)),
    continues: flag,
    anchor: droppedIfInvalid(z.string()),
    html,
  }),
).refine((list) => new Set(list.map(({ id }) => id)).size === list.length, 'two segments have the same id');

/** Unknown fields are dropped, so that a newer page can talk to an older server. */
const body = z.object({
  actionId: name,
  mode: name,
  scope: z.enum(['selection', 'document']).nullish(),
  source: text,
  segments: segments.nullish(),
  images: many(
    z.object({ id, after: id.optional(), alt: z.string(), inline: flag, selected: flag, html }),
  ).nullish(),
  objects: droppedIfInvalid(
    many(
      z.object({
        id,
        after: id.optional(),
        kind: z.enum(['rule', 'embed', 'widget', 'empty', 'table']).catch('widget'),
        html,
      }),
    ),
  ),
  wrappers: droppedIfInvalid(
    many(
      z.object({
        id,
        tag: z.string().max(100),
        attributes: z.record(z.string(), z.string()),
        first: id,
        last: id,
      }),
    ),
  ),
  pictures: attachments
    .refine(
      (files) => files.every(({ name, type }) => id.safeParse(name).success && type.startsWith('image/')),
      'expected images that are named by their ids',
    )
    .nullish(),
  headingLevel: droppedIfInvalid(ordinal),
  tables: many(
    z.object({
      table: ordinal,
      rows: ordinal,
      columns: ordinal,
      headerRows: z.int().min(0),
      emptyCells: many(z.object({ id, ...place })),
      html,
    }),
  ).nullish(),
  selectionText: text,
  documentText: text,
  snapshot: z
    .object({ hasSelection: z.boolean().nullish(), rangeHTML: text, text, wholeText: text })
    .nullish(),
  prompt: text,
  language: name,
  messages: many(z.object({ role: z.enum(['user', 'assistant']), content: z.string() })).nullish(),
  attributes: z.record(z.string(), z.unknown()).nullish(),
  context: z.array(z.unknown()).nullish(),
  attachments: attachments.nullish(),
  comments: many(
    z.object({
      id: z.string(),
      segments: many(id),
      quote: z.string(),
      text: z.string(),
      replies: many(
        z.object({
          id: z.string(),
          author: droppedIfInvalid(z.string()),
          text: z.string(),
          createdAt: z.string(),
        }),
      ).default([]),
    }),
  ).nullish(),
  valueFormat: z.string().nullish(),
  styleGuide: z
    .object({ instructions: z.unknown(), terms: z.unknown(), keep: z.unknown() })
    .partial()
    .superRefine((guide, context) => {
      const message = styleGuideProblem(guide);
      if (message) context.addIssue({ code: 'custom', message });
    })
    .nullish(),
  part: z
    .object({ index: z.int().min(0), count: z.int().min(1) })
    .refine(({ index, count }) => index < count, 'index counts from 0 and must be less than count')
    .nullish(),
  contract: z.object({ operations: many(z.string()) }).nullish(),
});

/**
 * Validates a request body and fills in its missing fields, so that a resolver gets the same request on the server as
 * in the page.
 */
export function toRequestFields(json: unknown): RequestFields {
  const sent = validate(body, json, 'invalid-request', 'the request');
  const segments = sent.segments ?? [];
  const selectionText = sent.selectionText ?? '';
  const documentText = sent.documentText ?? sent.snapshot?.wholeText ?? '';
  const source = sent.source || untaggedText(segments) || selectionText || documentText;
  const prompt = sent.prompt ?? '';
  const messages = sent.messages ?? [];
  if (![source, prompt, ...messages.map(({ content }) => content)].some((words) => words.trim())) {
    throw new RteError(
      'invalid-request',
      'There is nothing to work on. Send "source", "prompt" or "messages".',
    );
  }
  for (const files of [sent.attachments, sent.pictures]) assertAttachable(files ?? []);
  return {
    actionId: sent.actionId || sent.mode || '',
    mode: sent.mode || sent.actionId || '',
    scope: sent.scope ?? (selectionText ? 'selection' : 'document'),
    source,
    segments,
    ...(sent.images && { images: sent.images }),
    ...(sent.tables && { tables: sent.tables }),
    ...(sent.objects && { objects: sent.objects }),
    ...(sent.wrappers && { wrappers: sent.wrappers }),
    ...(sent.pictures?.length && { pictures: sent.pictures }),
    ...(sent.headingLevel && { headingLevel: sent.headingLevel }),
    selectionText,
    documentText,
    snapshot: {
      hasSelection: sent.snapshot?.hasSelection ?? Boolean(selectionText),
      rangeHTML: sent.snapshot?.rangeHTML ?? '',
      text: sent.snapshot?.text ?? (selectionText || documentText),
      wholeText: sent.snapshot?.wholeText ?? documentText,
    },
    prompt,
    language: sent.language ?? '',
    messages,
    attributes: sent.attributes ?? undefined,
    context: sent.context ?? undefined,
    ...(sent.attachments?.length && { attachments: sent.attachments }),
    ...(sent.comments?.length && { comments: sent.comments }),
    ...(sent.styleGuide && { styleGuide: sent.styleGuide as StyleGuide }),
    ...(sent.valueFormat === 'markdown' && { valueFormat: 'markdown' as const }),
    part: sent.part ?? undefined,
    contract: sent.contract ?? { operations: [...PLAN_OPERATIONS] },
  };
}
