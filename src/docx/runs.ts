// Turns a paragraph's inline content into Word runs and hyperlinks.

import {
  ExternalHyperlink,
  type IRunOptions,
  InternalHyperlink,
  type ParagraphChild,
  ShadingType,
  Tab,
  TextRun,
} from 'docx';
import { fieldRuns } from './fields.js';
import type { Link, TextFormat } from './format.js';
import type { Mark } from './review/marks.js';
import type { Revisions } from './review/revisions.js';
import { CODE_FONT } from './styles.js';
import { byDirection } from './text.js';

/**
 * Content of a paragraph: either text, in which a newline is a line break, or a finished Word object such as a
 * picture.
 */
export interface Inline {
  content: string | ParagraphChild;
  format: TextFormat;
}

/**
 * Where text is split into runs: at tabs and line breaks, and inside text like `{name-1}`. The `docx` library would
 * take that text for one of its own list placeholders, and replace it.
 */
const RUN_ENDS = /([\t\n])|(?<=\{)(?=[\w-]{1,60}-\d+\})/;

export const shadingOf = (fill?: string) =>
  fill ? { type: ShadingType.CLEAR, color: 'auto', fill } : undefined;

/**
 * The options for a run. They are one object literal with no spread, because the `docx` library reads dozens of
 * options per run, and is slow if the objects differ in shape.
 */
function optionsOf(format: TextFormat, text: string, rtl = false): IRunOptions {
  const { bold, italic, underline, strike, script, code, color, fill } = format;
  // In Word, a cross-reference looks like the text around it.
  const link = format.link && !('field' in format.link);
  return {
    text,
    children: text === '\t' ? [new Tab()] : undefined,
    rightToLeft: rtl || undefined,
    style: link ? 'Hyperlink' : code ? 'HTMLCode' : undefined,
    font: link && code ? CODE_FONT : undefined,
    bold,
    italics: italic,
    underline: underline ? {} : undefined,
    strike: strike || undefined,
    allCaps: format.capitals || undefined,
    smallCaps: (format.smallCapitals && !format.capitals) || undefined,
    subScript: script === 'sub' || undefined,
    superScript: script === 'super' || undefined,
    color,
    shading: shadingOf(fill),
  };
}

/** What all paragraphs of one document share: the limit on the number of runs, and the writer of tracked changes. */
export interface RunMaker {
  countRun(): void;
  revisions: Revisions | undefined;
}

function addRuns(
  runs: ParagraphChild[],
  { content, format }: Inline,
  inRtl: boolean,
  { countRun, revisions }: RunMaker,
): void {
  if (typeof content !== 'string') return void runs.push(content);
  const add = (options: IRunOptions) => {
    countRun();
    const { mark } = format;
    const before = mark?.was && optionsOf({ ...format, ...mark.was.format }, '', options.rightToLeft);
    runs.push(mark && revisions ? revisions.run(options, mark, before) : new TextRun(options));
  };
  for (const part of content.split(RUN_ENDS)) {
    if (part === '\n') add({ break: 1 });
    else if (part) for (const { text, rtl } of byDirection(part, inRtl)) add(optionsOf(format, text, rtl));
  }
}

function linked(
  link: Link,
  children: ParagraphChild[],
  mark: Mark | undefined,
  { revisions }: RunMaker,
): ParagraphChild[] {
  if ('url' in link) return [new ExternalHyperlink({ link: link.url, children })];
  if (!link.field) return [new InternalHyperlink({ anchor: link.bookmark, children })];
  const [start, end] = fieldRuns(link.field, mark, revisions);
  return [...start, ...children, end];
}

/** The runs of a paragraph. Adjacent runs of one link are wrapped in a single hyperlink. */
export function runsOf(inlines: Inline[], inRtl: boolean, maker: RunMaker): ParagraphChild[] {
  const children: ParagraphChild[] = [];
  let inLink: ParagraphChild[] = [];
  inlines.forEach((inline, at) => {
    const { link } = inline.format;
    addRuns(link ? inLink : children, inline, inRtl, maker);
    if (!link || link === inlines[at + 1]?.format.link) return;
    children.push(...linked(link, inLink, inline.format.mark, maker));
    inLink = [];
  });
  return children;
}
