import { z } from 'zod';
import { listOf } from '../validate.js';

export const MOST_EDITS = 500;

export const words = z.string().max(100_000);
const id = z.string().max(20);
const ids = listOf(id, 5000);
const flag = z.boolean().optional();
const place = { after: id.optional(), before: id.optional() };
const why = {
  reason: z.string().max(1000).optional().describe('Why, in a few words. The reviewer reads it.'),
  group: z.string().max(100).optional().describe('Edits with the same group are one suggestion.'),
};

export const segment = z.strictObject({
  id,
  text: words.describe(
    'The whole new text of the segment, with its numbered tags. A blank line starts another block.',
  ),
  format: z
    .literal('markdown')
    .optional()
    .describe('Set it if the text has Markdown beside its tags, as to turn a sentence into a list.'),
  ...why,
});

export const insertion = z
  .strictObject({
    ...place,
    text: words.describe('Markdown: paragraphs, headings, list items or a table.'),
    ...why,
  })
  .describe(
    'Give "after" or "before", the id of a segment, an image, an object or a wrapper, or neither in an empty document. To add an item to a list, write "- text" after an item.',
  );

const typed = <Type extends string, Shape extends z.ZodRawShape>(type: Type, about: string, shape: Shape) =>
  z
    .strictObject({
      type: z.literal(type),
      ...shape,
      reason: why.reason.meta({ description: undefined }),
      group: why.group.meta({ description: undefined }),
    })
    .describe(about);

export const operation = z.discriminatedUnion('type', [
  typed('format-text', 'Sets (true) or removes (false) formatting, or a link, and keeps the words.', {
    segment: id,
    quote: words.optional().describe('The words, without tags. Default: the whole segment.'),
    occurrence: z.int().min(1).optional().describe('From 1. Needed if the quote repeats in the segment.'),
    bold: flag,
    italic: flag,
    underline: flag,
    strikethrough: flag,
    code: flag,
    subscript: flag,
    superscript: flag,
    highlight: flag,
    color: z.string().max(50).nullable().optional().describe('A CSS colour, or null to remove the colour.'),
    clear: flag.describe('Removes all formatting but links.'),
    link: z.string().max(4000).nullable().optional().describe('An address, or null to remove the link.'),
  }),
  typed('replace-text', 'Replaces a word or phrase everywhere, but in code and placeholders.', {
    find: words,
    text: words,
    segments: ids.optional().describe('Default: the whole document, also the pages that you have not read.'),
    matchCase: flag.describe('Default: true.'),
    wholeWord: flag.describe('Default: true.'),
  }),
  typed('set-block', 'Makes blocks another kind of block, aligns them, or both.', {
    segments: ids,
    as: z.enum(['paragraph', 'heading', 'bulleted', 'numbered', 'quote', 'code']).optional(),
    align: z.enum(['left', 'center', 'right', 'justify']).optional(),
    level: z.int().min(1).max(9).optional().describe("A heading's level, or a list item's depth."),
  }),
  typed(
    'move-blocks',
    'Moves blocks "after" or "before" a segment, an image, an object or a wrapper. For a section, list its heading and all its segments, images and objects: an image or object that is neither listed nor between listed blocks stays. A cell stands for its whole table, and a list item takes its sub-items along.',
    { segments: ids, ...place },
  ),
  typed('remove-blocks', 'Removes blocks, images, objects or wrappers. A cell stands for its WHOLE table.', {
    segments: ids,
  }),
  typed(
    'insert-row',
    'Adds a row "after" or "before" the row of a cell. New rows at one place keep the order you give.',
    {
      ...place,
      cells: listOf(words, MOST_EDITS).describe('Markdown, one for each column.'),
    },
  ),
  typed('insert-column', 'Adds a column "after" or "before" the column of a cell.', {
    ...place,
    cells: listOf(words, 5000).describe("Markdown, one for each row, the header's first."),
  }),
  typed('remove-row', 'Removes the row of a cell.', { segment: id }),
  typed('remove-column', 'Removes the column of a cell.', { segment: id }),
  typed('order-rows', 'Sorts a table: one cell of each row below the header, in the new order.', {
    segments: ids,
  }),
  typed(
    'set-html',
    'For what no other edit can say, such as a box, a header row, merged cells or a class. Gives the HTML that "segments" should be, of which only the differences are suggested, or adds new blocks "after" or "before" an id. A cell stands for its whole table. List a wrapper to change or remove its tag. Repeat exactly what stays, and make no other edit to the same blocks. A picture or an embed must have an address that the document has.',
    { segments: ids.optional(), ...place, html: words },
  ),
  typed('set-image', "Sets an image's alternative text, its caption or both.", {
    image: id.describe('An id from "images".'),
    alt: words.optional(),
    caption: words.optional(),
  }),
]);
