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

function propertiesOf(format: TextFormat): IRunOptions {
  const { bold, italic, underline, strike, script, code, color, fill, link } = format;
  return {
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

function addRuns(runs: ParagraphChild[], { content, format }: Inline, inRtl: boolean): void {
  if (typeof content !== 'string') return void runs.push(content);
  const properties = propertiesOf(format);
  for (const part of content.split(RUN_ENDS)) {
    if (part === '\n') runs.push(new TextRun({ break: 1 }));
    else if (part === '\t') runs.push(new TextRun({ ...properties, children: [new Tab()] }));
    else if (part) {
      for (const { text, rtl } of byDirection(part, inRtl))
        runs.push(new TextRun({ ...properties, text, rightToLeft: rtl || undefined }));
    }
  }
}

function linked(link: Link, children: ParagraphChild[]): ParagraphChild {
  return 'url' in link
    ? new ExternalHyperlink({ link: link.url, children })
    : new InternalHyperlink({ anchor: link.bookmark, children });
}

export function runsOf(inlines: Inline[], inRtl: boolean): ParagraphChild[] {
  const children: ParagraphChild[] = [];
  let inLink: ParagraphChild[] = [];
  inlines.forEach((inline, at) => {
    const { link } = inline.format;
    addRuns(link ? inLink : children, inline, inRtl);
    if (!link || link === inlines[at + 1]?.format.link) return;
    children.push(linked(link, inLink));
    inLink = [];
  });
  return children;
}
