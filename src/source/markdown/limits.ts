// The parser's time grows with the square of some kinds of repetition, so that work is estimated before it starts.

import { KEPT } from '../../html/value-limits.js';
import { RteError } from '../../protocol/errors.js';
import { LINE_END, widthOf } from './margins.js';

/** As for HTML. A level of a list counts twice, for the list and for its item. */
export const MOST_LEVELS = 200;

/** The work that any source may cause, and what each of its characters adds to that. A unit is about a microsecond. */
const [BUDGET, BUDGET_PER_CHARACTER] = [1_000_000, 10];

/** The work for one pair of things, such as a mark and an earlier mark in its paragraph, and what the refusal calls it. */
const PAIRS = {
  markAndMark: [0.2, 'a paragraph with too many brackets and marks'],
  markAndCharacter: [0.02, 'a paragraph with too many brackets and marks'],
  fenceAndCharacter: [0.5, 'a paragraph with too many brackets and marks'],
  lineAndLine: [0.05, 'a paragraph with too many lines'],
  signAndSign: [0.4, 'an address with too much punctuation'],
  rowAndColumn: [5, 'a table with too many cells'],
  lineAndLevel: [4, 'too many lines in deep lists'],
  lineAndContainer: [0.05, 'too many lists, quotes and underlined headings'],
  referenceAndCharacter: [0.2, 'too many references to a long definition'],
} as const;

const CONTAINERS = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)]|\[\^[^\]\s]+\]:)(?=[ \t])))*/;
const RULE = /^(?:[ \t]*[-*]){3,}[ \t]*$/;
const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const DELIMITER_ROW = /^(?=[^-]*-)(?=[^|]*\|)[-|: \t]+$/;
const DEFINITION = /^\[([^[\]]+)\]:/;
const WHOLE_DEFINITION = /^\[[^[\]^]+\]:\s*[^\s[\]<]+(?:\s+"[^"]*")?$/;
/** What makes the parser look for a partner. An underscore within a word does not. */
const MARK =
  /[[\]]|[*~]{1,2}|(?<![^\W_])_{1,2}|_(?![^\W_])|`+|\${2,}|<(?:[!?]|(?:[bis]|em|strong|del|script)>|(?=[^<>]*(?:<|$)))/g;
const LONG_ADDRESS = /(?:www\.|https?:\/\/)\S{200,}/gi;
const LONG_DEFINITION = 200;

export const tooDeep = (what = `is nested more than ${MOST_LEVELS} levels deep`) =>
  new RteError('value-too-deep', `The Markdown ${what}. ${KEPT}`);

type Spend = (kind: keyof typeof PAIRS, pairs: number) => void;

/** The lines outside fenced code. */
function* linesOf(source: string): Generator<string> {
  // Only a fence at the top level, and not in HTML or maths, is certain to last until its closing line.
  let [fence, isCertain, mayBeRaw] = ['', false, false];
  for (const line of source.split(LINE_END)) {
    const text = line.trim();
    const ticks = FENCE.exec(text)?.[0];
    if (!fence && ticks && line.startsWith(ticks)) [fence, isCertain] = [ticks, !mayBeRaw];
    else if (fence && text === ticks && ticks.startsWith(fence)) fence = '';
    if (!fence) mayBeRaw = !!text && (mayBeRaw || /^(?:<|\$\$)/.test(text));
    yield fence && isCertain ? '' : line;
  }
}

/** Follows the lists and quotes from line to line. */
class Nesting {
  /** How often the parser closes a container, at which it copies all that it has read. */
  closings = 0;
  /** The columns at which the items that are open start. */
  #columns: number[] = [];
  #shape = '';

  get items(): number {
    return this.#columns.length;
  }

  /** Takes a line with these markers, and returns whether it starts an item. */
  add(line: string, markers: string, isFirstOfBlock: boolean): boolean {
    const items = markers.match(/[^\s>]+/g) ?? [];
    // In a paragraph outside a list, only the number 1 starts one.
    const startsItem = !!items[0] && (isFirstOfBlock || this.items > 0 || !/^(?!1\D)\d/.test(items[0]));
    const isOutside = isFirstOfBlock && !markers && /^\S/.test(line);
    if (startsItem || isOutside) {
      const column = widthOf(/^[\s>]*/.exec(line)![0]);
      this.#columns = this.#columns.filter((open) => open <= column - 2);
      if (startsItem) this.#columns.push(...items.slice(0, MOST_LEVELS).map((_, at) => column + 2 * at));
    }
    const quotes = markers.split('>').length - 1;
    if (quotes + (startsItem ? 2 * this.items : 0) > MOST_LEVELS) throw tooDeep();
    if (markers || isOutside) {
      const shape = markers.replace(/\d+/g, '1');
      if (shape && (shape !== this.#shape || (quotes && isFirstOfBlock))) this.closings++;
      this.#shape = shape;
    }
    return startsItem;
  }
}

const newParagraph = () => ({
  lines: 0,
  marks: 0,
  fences: new Set<string>(),
  columns: 0,
  isContained: false,
  isCode: false,
});

function spendOnText(text: string, paragraph: ReturnType<typeof newParagraph>, spend: Spend): void {
  const marks = (!paragraph.lines && WHOLE_DEFINITION.test(text) ? null : text.match(MARK)) ?? [];
  for (const mark of marks) if (/^[`$]/.test(mark)) paragraph.fences.add(mark);
  spend('markAndMark', marks.length * (paragraph.marks + marks.length / 2));
  spend('markAndCharacter', text.length * (paragraph.marks + marks.length / 2));
  spend('fenceAndCharacter', text.length * paragraph.fences.size);
  for (const address of text.match(LONG_ADDRESS) ?? [])
    spend('signAndSign', address.replace(/[^!"')*,.:;?\]_~]/g, '').length ** 2);
  paragraph.marks += marks.length;
  if (marks.length || !DEFINITION.test(text)) paragraph.lines++;
}

/** Each reference is written out with all of its definition. */
function spendOnReferences(source: string, lengths: Map<string, number>, spend: Spend): void {
  for (const [, label] of lengths.size ? source.matchAll(/\[([^[\]]+)\]/g) : [])
    spend('referenceAndCharacter', lengths.get(label!.toLowerCase()) ?? 0);
}

/** Throws if some Markdown would take very long to parse. `length` is that of the document that it is a part of. */
export function assertParsable(source: string, length = source.length): void {
  let left = BUDGET + BUDGET_PER_CHARACTER * length;
  const spend: Spend = (kind, pairs) => {
    if ((left -= PAIRS[kind][0] * pairs) < 0) throw tooDeep(`has ${PAIRS[kind][1]}`);
  };
  const [nesting, longDefinitions] = [new Nesting(), new Map<string, number>()];
  let [paragraph, followsBlank, underlines] = [newParagraph(), true, 0];
  for (const line of linesOf(source)) {
    const markers = RULE.test(line) ? '' : CONTAINERS.exec(line)![0];
    const rest = line.slice(markers.length);
    const text = rest.trim();
    const startsItem = nesting.add(line, markers, followsBlank);
    const wasBlank = followsBlank;
    followsBlank = !text && !markers;
    if (paragraph.lines && /^(?:=+|-+)$/.test(text)) underlines++;
    spend('lineAndLevel', nesting.items);
    spend('lineAndContainer', text ? nesting.closings + underlines : 0);

    const isHeading = /^ {0,3}#{1,6}(?:\s|$)/.test(rest);
    if (startsItem || isHeading || !text) paragraph = newParagraph();
    else if (paragraph.columns) paragraph = { ...newParagraph(), columns: paragraph.columns };
    else if (paragraph.lines && DELIMITER_ROW.test(text)) paragraph.columns = text.split('|').length;
    spend('rowAndColumn', paragraph.columns);
    paragraph.isContained ||= !!markers || nesting.items > 0;
    paragraph.isCode = (paragraph.isCode || wasBlank) && !paragraph.isContained && /^(?: {4}|\t)/.test(line);
    // The parser goes back through a paragraph for each of its lines that lacks the margin.
    if (paragraph.isContained && /^[^\s>]/.test(line)) spend('lineAndLine', paragraph.lines);
    if (!paragraph.isCode) spendOnText(text, paragraph, spend);
    const label = text.length > LONG_DEFINITION && DEFINITION.exec(text)?.[1];
    if (label && !label.startsWith('^')) longDefinitions.set(label.toLowerCase(), text.length);
  }
  spendOnReferences(source, longDefinitions, spend);
}
