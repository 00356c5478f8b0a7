// Turns the parser's inline nodes into runs. Every character of the source goes to one run or one delimiter.

import type { Nodes, PhrasingContent } from 'mdast';
import { withoutMargin } from './margins.js';
import { kindOfHtml } from './syntax.js';
import type { Mark, Run } from './tree.js';

/** Where the definition of a reference leads. */
export interface Target {
  url: string;
  title?: string | null;
}

export interface InlineContext {
  source: string;
  margin: string;
  targetOf(identifier: string): Target;
}

export const startOf = (node: Nodes) => node.position!.start.offset!;
export const endOf = (node: Nodes) => node.position!.end.offset!;

/** The tags that Markdown has marks for. The writer uses them where delimiters would not be read as such. */
export const TAG_MARKS: Partial<Record<string, Mark['type']>> = {
  strong: 'strong',
  b: 'strong',
  em: 'emphasis',
  i: 'emphasis',
  del: 'delete',
  s: 'delete',
};

/** Whether the parser takes a space off each end of this content of a code span. */
export const isPadded = (code: string) => code.startsWith(' ') && code.endsWith(' ') && /[^ ]/.test(code);

const addressOf = ({ url, title }: Target) => ({ url, title: title || undefined });

/** The runs of some sibling nodes, which fill the source from `from` up to `to`. */
export function runsOf(nodes: PhrasingContent[], from: number, to: number, context: InlineContext): Run[] {
  const { source, margin } = context;
  const runs: Run[] = [];

  /** Adds a mark around some nodes, and their runs. */
  function enclose(mark: Mark, inside: PhrasingContent[], outer: number[], inner: number[], marks: Mark[]) {
    [mark.open, mark.close] = [source.slice(outer[0], inner[0]), source.slice(inner[1], outer[1])];
    if (/[^ \t\r\n]/.test(source.slice(inner[0], inner[1])))
      visit(inside, inner[0]!, inner[1]!, [...marks, mark]);
    else runs.push({ type: 'hidden', text: '', marks, raw: source.slice(outer[0], outer[1]) });
  }

  function link(node: PhrasingContent & { type: 'link' | 'linkReference' }, marks: Mark[]): void {
    const [start, end] = [startOf(node), endOf(node)];
    const mark: Mark = {
      type: 'link',
      ...addressOf(node.type === 'link' ? node : context.targetOf(node.identifier)),
    };
    if (source[start] !== '[') {
      [mark.open, mark.close] = source[start] === '<' ? ['<', '>'] : ['', ''];
      const text = source.slice(start + mark.open.length, end - mark.close.length);
      runs.push({ type: 'text', text, marks: [...marks, mark] });
      return;
    }
    const close = source.indexOf(']', node.children.length ? endOf(node.children.at(-1)!) : start);
    if (node.type === 'linkReference' && node.referenceType !== 'full')
      mark.label = source.slice(start + 1, close);
    enclose(mark, node.children, [start, end], [start + 1, close], marks);
  }

  function code(raw: string, value: string, marks: Mark[]): void {
    const fence = /^`+/.exec(raw)![0];
    const content = raw.slice(fence.length, -fence.length);
    const plain = content.replace(
      /(?:\r\n?|\n)(.*)/g,
      (_, line: string) => ` ${withoutMargin(line, margin)}`,
    );
    const [before, after] = isPadded(plain) ? [/^(?: |\s+[\s>]*)/, /(?: |[\r\n][\s>]*)$/] : [/^/, /$/];
    const [open, close] = [before.exec(content)![0], after.exec(content)![0]];
    runs.push({
      type: 'text',
      text: value.replace(/\r\n|[\r\n\t]/g, ' '),
      marks: [...marks, { type: 'code', open: fence + open, close: close + fence }],
      raw: content.slice(open.length, content.length - close.length),
    });
  }

  /** The index of the end tag for a start tag such as `<b>`, or -1. */
  function endTagAt(siblings: PhrasingContent[], at: number, name: string): number {
    const isTag = (node: PhrasingContent) =>
      node.type === 'html' && node.value.replace('/', '') === `<${name}>`;
    let end = at + 1;
    while (end < siblings.length && !isTag(siblings[end]!)) end++;
    return source.startsWith('</', siblings[end] ? startOf(siblings[end]!) : source.length) ? end : -1;
  }

  function visit(siblings: PhrasingContent[], cursor: number, limit: number, marks: Mark[]): void {
    for (let at = 0; at < siblings.length; at++) {
      const node = siblings[at]!;
      const [start, end] = [startOf(node), endOf(node)];
      const add = (run: Omit<Run, 'marks' | 'raw'>, first = start, last = end) =>
        runs.push({ ...run, marks, raw: source.slice(first, (cursor = last)) });
      // A text or a break also gets the margin of the next line, which lies between the nodes.
      const next = at + 1 < siblings.length ? startOf(siblings[at + 1]!) : limit;
      if (node.type === 'text') {
        add({ type: 'text', text: node.value.replace(/[ \t\r\n]+/g, ' ') }, cursor, next);
        continue;
      }
      if (start > cursor) add({ type: 'hidden', text: '' }, cursor, start);
      cursor = end;
      switch (node.type) {
        case 'break':
          add({ type: 'break', text: '' }, start, next);
          break;
        case 'emphasis':
        case 'strong':
        case 'delete': {
          const width = node.type === 'strong' || source.startsWith('~~', start) ? 2 : 1;
          enclose({ type: node.type }, node.children, [start, end], [start + width, end - width], marks);
          break;
        }
        case 'link':
        case 'linkReference':
          link(node, marks);
          break;
        case 'inlineCode':
          code(source.slice(start, end), node.value, marks);
          break;
        case 'image':
        case 'imageReference': {
          const target = node.type === 'image' ? node : context.targetOf(node.identifier);
          add({ type: 'image', text: (node.alt ?? '').replace(/\r\n?|\n/g, ' '), ...addressOf(target) });
          break;
        }
        case 'html': {
          const name = /^<([a-z]+)>$/.exec(node.value)?.[1] ?? '';
          const last = Object.hasOwn(TAG_MARKS, name) ? endTagAt(siblings, at, name) : -1;
          if (last >= 0) {
            const [inside, tag] = [siblings.slice(at + 1, last), siblings[(at = last)]!];
            enclose(
              { type: TAG_MARKS[name]! },
              inside,
              [start, (cursor = endOf(tag))],
              [end, startOf(tag)],
              marks,
            );
          } else if (/^<br\s*\/?>$/i.test(node.value)) add({ type: 'break', text: '' });
          else add({ type: 'box', kind: kindOfHtml(node.value), text: boxText(start, end) });
          break;
        }
        default: {
          const kind = node.type === 'kept' ? node.kind : node.type === 'inlineMath' ? 'math' : 'footnote';
          add({ type: 'box', kind, text: boxText(start, end) });
        }
      }
    }
    if (limit > cursor) runs.push({ type: 'hidden', text: '', marks, raw: source.slice(cursor, limit) });
  }

  const boxText = (start: number, end: number) => boxTextOf(source.slice(start, end), margin);

  visit(nodes, from, to, []);
  return runs;
}

/** The source of a box as the editor holds it, which is the same wherever the box stands. */
export const boxTextOf = (raw: string, margin: string) =>
  raw.replace(/(?:\r\n?|\n)([^\r\n]*)/g, (_, line: string) => `\n${withoutMargin(line, margin)}`);
