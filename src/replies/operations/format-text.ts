// The `format-text` operation, which sets or removes inline formatting and links.

import { isSafeLink } from '../../html/policy/urls.js';
import { count } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Formatting } from '../../edits/changes/format.js';
import { spanOf } from '../../edits/changes/span.js';
import type { NewText } from '../../edits/diff/texts.js';
import { type Block, type BlockRange, isBlank, readable, stylesOf } from '../../edits/document/block.js';
import type { GeneralHtmlValue } from '../../edits/document/general-html.js';
import type { TextRange } from '../../edits/document/protected.js';
import {
  type Attributes,
  FLAGS,
  type Style,
  attributesOf,
  canonicalJson,
  withAttributes,
} from '../../edits/document/style.js';
import type { ReplyEdits } from '../reply-edits.js';
import { unsafeLink } from '../segment-checks.js';
import { findQuote, occurrencesOf } from './finding.js';
import type { Fields, OperationReader } from './operation.js';

const COLOUR = /^(?:#[\da-f]{3,8}|(?!transparent)[a-z]{3,20}|(?:rgb|hsl)a?\([\d.,%]{5,40}\))$/i;
/** The formatting that `clear` removes besides the flags. Links stay, and so do tags that say what the words are. */
const DECORATION = /^(?:font\w+|html(?:Span|Mark|Font|Small|Big|Strong|B|Em|I|U|S|Del|Strike|Code|Sub|Sup))$/;

/** Reads a colour as the editor stores it, without spaces. It is `null` if the colour is to be removed. */
function colourIn(fields: Fields, name: string): string | null | undefined {
  const given = fields.raw(name);
  if (given === null || given === false || given === '') return null;
  const colour = fields.text(name)?.replace(/\s/g, '');
  if (colour === undefined || COLOUR.test(colour)) return colour;
  throw fields.problem(`needs "${name}" to be a colour, such as "red" or "#c00"`);
}

function highlightIn(fields: Fields): Attributes {
  if (fields.raw('highlight') === true) return { htmlMark: {} };
  const colour = colourIn(fields, 'highlight');
  return colour === undefined ? {} : { fontBackgroundColor: colour, ...(!colour && { htmlMark: null }) };
}

/** The attributes that take all decoration from a block. A tag with an attribute such as `lang` or `id` is kept. */
function clearing({ runs }: Block): Attributes {
  const all = runs.flatMap(({ style }) => Object.entries(attributesOf(style)));
  const meaningful = all.flatMap(([name, value]) => ((value as GeneralHtmlValue).attributes ? name : []));
  const names = all
    .map(([name]) => name)
    .filter((name) => DECORATION.test(name) && !meaningful.includes(name));
  return Object.fromEntries([...FLAGS, ...names].map((name) => [name, null]));
}

/** Reads the formatting that the operation sets. A value of `null` removes that formatting. */
function attributesIn(fields: Fields, source: Block): Attributes {
  const flags = FLAGS.flatMap((name) =>
    fields.flag(name) === undefined ? [] : [[name, fields.flag(name) || null] as const],
  );
  const link = fields.raw('link') === null ? null : fields.text('link')?.trim();
  if (link && !isSafeLink(link)) throw fields.problem(unsafeLink(link));
  const fontColor = colourIn(fields, 'color');
  const attributes = {
    ...(fields.flag('clear') && clearing(source)),
    ...(fields.flag('subscript') && { superscript: null }),
    ...(fields.flag('superscript') && { subscript: null }),
    ...Object.fromEntries(flags),
    ...highlightIn(fields),
    ...(fontColor !== undefined && { fontColor }),
    ...(link !== undefined && { linkHref: link || null }),
  };
  if (!Object.keys(attributes).length) throw fields.problem('says no formatting to set');
  return attributes;
}

/** Returns the range of a segment's text that the operation quotes, or the whole text if it has no quote. */
function quotedIn(text: string, id: string, fields: Fields, { replacements }: ReplyEdits): TextRange {
  const given = fields.text('quote');
  // The quote may have words that a `replace-text` of the same reply has replaced. If it is not found, the
  // replacements are applied to it too.
  const isOld = given && !occurrencesOf(given.trim(), text).length;
  const quote = isOld ? replacements.reduce((words, replace) => replace(words), given) : given;
  const occurrence = fields.optional<number>(
    'occurrence',
    (value) => count(value) && Number(value) > 0,
    'a whole number from 1',
  );
  return quote?.trim()
    ? findQuote(text, { id, quote, occurrence }, (problem) => fields.problem(problem))
    : { from: 0, to: text.length };
}

/**
 * When formatting is only removed, this widens the range by a space on each side, so that no formatted space
 * is left behind.
 */
function withSpaces(text: string, { from, to }: TextRange, attributes: Attributes): TextRange {
  const removes = Object.values(attributes).every((value) => value === null);
  return removes
    ? { from: from - Number(text[from - 1] === ' '), to: to + Number(text[to] === ' ') }
    : { from, to };
}

/** Throws if an earlier operation gives the same formatting another value on overlapping words. */
function assertNoContradiction(
  edits: ReplyEdits,
  { block, from, to }: BlockRange,
  attributes: Attributes,
  id: string,
): void {
  for (const { change } of edits.drafts) {
    const [span, edit] = [change.spans[0]!, change.edits[0]!];
    if (edit.type !== 'format' || span.block !== block || span.to <= from || to <= span.from) continue;
    const name = Object.keys(attributes).find(
      (key) =>
        key in edit.attributes && canonicalJson(edit.attributes[key]) !== canonicalJson(attributes[key]),
    );
    if (name)
      throw invalidReply(`it sets ${name.replace('Href', '')} in two ways on the same words of "${id}"`);
  }
}

export const formatText: OperationReader = {
  phase: 'formatting',
  read(fields, edits) {
    const passage = edits.passage(fields.id('segment'));
    const { id, source, block, offsets } = passage;
    const attributes = attributesIn(fields, source);
    if (source.kind === 'code') throw fields.problem(`names "${id}", a code block, which has no formatting`);
    const rewritten = edits.segments.get(id);
    edits.claim(block, 'changes');
    if (rewritten) {
      if (!rewritten.text.trim()) throw invalidReply(`it both removes and changes "${id}"`);
      // The reply also rewrites this segment. The quote then refers to the new text, and the formatting
      // becomes part of the rewrite.
      const earlier = edits.restyles.get(id) ?? ((newText: NewText) => newText);
      edits.segments.set(id, {
        ...rewritten,
        group: rewritten.group ?? (fields.raw('group') as string | undefined),
      });
      return void edits.restyles.set(id, (given) => {
        const newText = earlier(given);
        const { from, to } = withSpaces(newText.text, quotedIn(newText.text, id, fields, edits), attributes);
        const restyle = (index: number, inherited: Style) => {
          const style = newText.restyle?.(index, inherited) ?? inherited;
          return index >= from && index < to ? withAttributes(style, attributes) : style;
        };
        return { ...newText, restyle };
      });
    }
    if (!offsets.length) return;
    const rangeOf = ({ from, to }: TextRange) => ({ block, from: offsets[from]!, to: offsets[to - 1]! + 1 });
    const quoted = quotedIn(passage.text, id, fields, edits);
    assertNoContradiction(edits, rangeOf(quoted), attributes, id);
    const wide = rangeOf(withSpaces(passage.text, quoted, attributes));
    const styles = stylesOf(source.runs);
    const wouldChange = (at: number) => withAttributes(styles[at]!, attributes) !== styles[at];
    const range = {
      block,
      from: wouldChange(wide.from) ? wide.from : rangeOf(quoted).from,
      to: wouldChange(wide.to - 1) ? wide.to : rangeOf(quoted).to,
    };
    const span = spanOf(source, range);
    const words = span.runs.filter(({ text }) => !isBlank(readable(text)));
    const needed = Object.entries(attributes).filter(([name, value]) =>
      words.some(({ style }) => withAttributes(style, { [name]: value }) !== style),
    );
    const edit: Formatting = {
      type: 'format',
      span: 0,
      from: 0,
      to: range.to - range.from,
      attributes: Object.fromEntries(needed),
    };
    if (needed.length) edits.add({ spans: [span], edits: [edit], marks: [], warnings: [] }, fields.origin);
  },
};
