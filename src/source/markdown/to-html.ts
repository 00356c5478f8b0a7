// Writes blocks as the HTML that the editor loads.

import { oncePer } from '../../edits/once-per.js';
import { escapeAttribute, escapeText } from '../../html/serialise.js';
import { ALERT, BOX, BOX_SOURCE, FOOTNOTE, INFO, TASK, encodeSource } from './attributes.js';
import { blocksOf, readDocument } from './document.js';
import { isCode, markKeyOf } from './keys.js';
import type { Alignment, Block, Mark, Run } from './tree.js';

const TAGS = { link: 'a', delete: 's', strong: 'strong', emphasis: 'i', code: 'code' };

const attribute = (name: string, value: string | number | undefined) =>
  value === undefined ? '' : ` ${name}="${escapeAttribute(String(value))}"`;

const boxOf = (tag: string, { kind, text }: Block | Run) =>
  `<${tag}${attribute(BOX, kind)}${attribute(BOX_SOURCE, encodeSource(text!))}></${tag}>`;

function contentOf(run: Run): string {
  const { type, text, url, title } = run;
  if (type === 'break') return '<br>';
  if (type === 'box') return boxOf('span', run);
  if (type === 'image')
    return `<img${attribute('src', url)}${attribute('alt', text || undefined)}${attribute('title', title)}>`;
  return isCode(run) ? escapeText(text).replace(/^ | $| (?= )/g, '&nbsp;') : escapeText(text);
}

function inlineHtmlOf(runs: Run[]): string {
  let [html, open] = ['', [] as Mark[]];
  for (const run of [...runs.filter(({ type }) => type !== 'hidden'), undefined]) {
    // Emphasis within emphasis looks no different, and a link within a link is not allowed.
    const marks =
      run?.marks.filter(({ type }, at, all) => all.findIndex((each) => each.type === type) === at) ?? [];
    let kept = 0;
    while (open[kept] && marks[kept] && markKeyOf(open[kept]!) === markKeyOf(marks[kept]!)) kept++;
    for (const { type } of open.slice(kept).reverse()) html += `</${TAGS[type]}>`;
    for (const { type, url, title } of marks.slice(kept))
      html += `<${TAGS[type]}${attribute('href', url)}${attribute('title', title)}>`;
    html += run ? contentOf(run) : '';
    open = marks;
  }
  return html;
}

function rowOf({ children }: Block, tag: string, align: Alignment[]): string {
  const cells = children.map(({ runs }, at) => {
    const html = inlineHtmlOf(runs!);
    const isAligned = align[at] === 'center' || align[at] === 'right';
    return `<${tag}>${isAligned ? `<p style="text-align:${align[at]};">${html}</p>` : html}</${tag}>`;
  });
  return `<tr>${cells.join('')}</tr>`;
}

/** The content of a container, which needs a paragraph to hold the caret. */
const contentIn = ({ children }: Block) => htmlOfBlocks(children) || '<p></p>';

const htmlOf = oncePer((block: Block): string => {
  const { type, runs, children, level, start, checked, label, align } = block;
  switch (type) {
    case 'paragraph':
      return `<p>${inlineHtmlOf(runs!)}</p>`;
    case 'heading':
      return `<h${level}>${inlineHtmlOf(runs!)}</h${level}>`;
    case 'quote':
      return `<blockquote${attribute(ALERT, label)}>${contentIn(block)}</blockquote>`;
    case 'footnote':
      return `<div${attribute(FOOTNOTE, label)}>${contentIn(block)}</div>`;
    case 'list':
      return start === undefined
        ? `<ul>${htmlOfBlocks(children)}</ul>`
        : `<ol${attribute('start', start === 1 ? undefined : start)}>${htmlOfBlocks(children)}</ol>`;
    case 'item': {
      const task = attribute(TASK, checked === undefined ? undefined : checked ? 'done' : 'open');
      return `<li${task}>${children[0]?.type === 'list' ? '<p></p>' : ''}${contentIn(block)}</li>`;
    }
    case 'code':
      return `<pre${attribute(INFO, block.info)}><code${attribute('class', label && `language-${label}`)}>${escapeText(block.text!)}</code></pre>`;
    case 'rule':
      return '<hr>';
    case 'table': {
      const body = children.slice(1).map((row) => rowOf(row, 'td', align!));
      const head = `<thead>${rowOf(children[0]!, 'th', align!)}</thead>`;
      return `<table>${head}${body.length ? `<tbody>${body.join('')}</tbody>` : ''}</table>`;
    }
    case 'box':
      return boxOf('div', block);
    default:
      return '';
  }
});

export const htmlOfBlocks = (blocks: Block[]): string => blocks.map(htmlOf).join('');

/** The blocks that the editor shows for a source. Definitions show only if there is nothing else, and then as a box. */
export function shownBlocksOf(source: string): Block[] {
  const blocks = blocksOf(readDocument(source));
  if (!blocks.length || blocks.some(({ type }) => type !== 'definition')) return blocks;
  return [{ type: 'box', kind: 'definition', text: source.trim().replace(/\r\n?/g, '\n'), children: [] }];
}

export const markdownToHtml = (source: string) => htmlOfBlocks(shownBlocksOf(source));
