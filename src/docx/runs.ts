import {
  ExternalHyperlink,
  type IRunOptions,
  InternalHyperlink,
  type ParagraphChild,
  ShadingType,
  Tab,
  TextRun,
} from 'docx';
import type { Link, TextFormat } from './format.js';
import type { Revisions } from './review/revisions.js';
import { CODE_FONT } from './styles.js';
import { byDirection } from './text.js';

/** A piece of a paragraph: text, in which a newline is a line break, or something that is ready. */
export interface Inline {
  content: string | ParagraphChild;
  format: TextFormat;
}

/** The library would fill `{name-1}` in as one of its own list placeholders, unless a run ends inside it. */
const RUN_ENDS = /([\t\n])|(?<=\{)(?=[\w-]{1,60}-\d+\})/;

export const shadingOf = (fill?: string) =>
  fill ? { type: ShadingType.CLEAR, color: 'auto', fill } : undefined;

/** One literal and no spread: the library reads dozens of options a run, and is slow on objects of many shapes. */
function optionsOf(format: TextFormat, text: string, rtl = false): IRunOptions {
  const { bold, italic, underline, strike, script, code, color, fill, link } = format;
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
    subScript: script === 'sub' || undefined,
    superScript: script === 'super' || undefined,
    color,
    shading: shadingOf(fill),
  };
}

/** What the paragraphs of one document share. */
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

function linked(link: Link, children: ParagraphChild[]): ParagraphChild {
  return 'url' in link
    ? new ExternalHyperlink({ link: link.url, children })
    : new InternalHyperlink({ anchor: link.bookmark, children });
}

export function runsOf(inlines: Inline[], inRtl: boolean, maker: RunMaker): ParagraphChild[] {
  const children: ParagraphChild[] = [];
  let inLink: ParagraphChild[] = [];
  inlines.forEach((inline, at) => {
    const { link } = inline.format;
    addRuns(link ? inLink : children, inline, inRtl, maker);
    if (!link || link === inlines[at + 1]?.format.link) return;
    children.push(linked(link, inLink));
    inLink = [];
  });
  return children;
}
