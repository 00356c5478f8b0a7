// Finds script in Markdown. It can stand only in raw HTML and in addresses, since code and text are escaped when the
// Markdown is published.

import type { Nodes } from 'mdast';
import { oncePer } from '../../edits/once-per.js';
import { runsScript } from '../../html/policy/page-content.js';
import { piecesOf } from '../../html/tokenizer.js';
import { type Patch, patched } from '../patches.js';
import { readDocument } from './document.js';
import { blanked, lineStartOf, withMargin } from './margins.js';
import { boxTextOf, endOf, startOf } from './read-inline.js';
import { parsePlainMarkdown } from './syntax.js';
import { type Block, type Run, type SourceBlock, blocksIn, rawOf } from './tree.js';

/** Removes script from HTML, and leaves the rest as it is. */
export type CleanHtml = (html: string) => string;

/** Raw HTML, or a link, an image or a definition whose address runs script. Its offsets are those in its block. */
interface Finding {
  from: number;
  to: number;
  /** For an address: the same Markdown without it. */
  harmless?: string;
}

const ROUNDS = 6;

const isSuspect = ({ type, url, marks }: Run) =>
  type === 'box' ||
  type === 'hidden' ||
  [{ url }, ...marks].some((each) => each.url && runsScript('a', 'href', each.url));

export const mayHoldScript = oncePer((block: Block) =>
  blocksIn(block).some(({ type, runs }) => type === 'box' || type === 'definition' || runs?.some(isSuspect)),
);

/** It reads a block as a renderer does that knows no maths and no shortcodes, and so finds the tags inside those. */
const findingsIn = oncePer((block: SourceBlock): Finding[] => {
  if (!mayHoldScript(block) || block.kind === 'front-matter') return [];
  const [findings, text] = [[] as Finding[], block.margin + rawOf(block)];
  const add = (from: number, to: number, harmless?: string) =>
    findings.push({ from: Math.max(0, from - block.margin.length), to: to - block.margin.length, harmless });
  const visit = (node: Nodes, siblings: Nodes[]) => {
    const [from, to] = [startOf(node), endOf(node)];
    if (from < (findings.at(-1)?.to ?? -Infinity) + block.margin.length) return;
    if (node.type === 'html') {
      // Within a paragraph, the two tags of a script and the text between them are separate nodes.
      const isEnd = (other: Nodes) =>
        startOf(other) > from && other.type === 'html' && /^<\/script/i.test(other.value);
      add(from, endOf((/^<script[^<]*$/i.test(node.value) && siblings.find(isEnd)) || node));
    } else if ('url' in node && runsScript(node.type === 'link' ? 'a' : 'img', 'href', node.url)) {
      const raw = text.slice(from, to);
      if (node.type === 'definition') add(from, to, `${/^\[(?:\\[^]|[^\]])*\]/.exec(raw)![0]}: <>`);
      else if (node.type === 'image') add(from, to, `![${node.alt?.replace(/[^\p{L}\p{N} ]/gu, '\\$&')}]()`);
      else
        add(
          from,
          to,
          raw[0] === '<'
            ? `\\${raw}`
            : `${text.slice(from, node.children[0] ? endOf(node.children.at(-1)!) : from + 1)}]()`,
        );
    } else if ('children' in node) for (const child of node.children) visit(child, node.children);
  };
  visit(parsePlainMarkdown(text), []);
  return findings;
});

/** Whether HTML ends inside a tag, a comment or an element such as `<style>`, and so takes in what follows it. */
const isLeftOpen = (html: string) => piecesOf(`${html}<x>`).at(-1)!.html !== '<x>';

/** The sorted patches that remove script. Each replaces a whole tag, block of HTML, link, image or definition. */
export function scriptIn(source: string, cleanHtml: CleanHtml): Patch[] {
  const findings = readDocument(source).placed.flatMap(({ block, from: start }) =>
    findingsIn(block).map(({ from, to, harmless }) => {
      const margin = blanked(source.slice(lineStartOf(source, start + from), start + from));
      const raw = source.slice(start + from, start + to);
      return { from: start + from, to: start + to, harmless, margin, raw, html: boxTextOf(raw, margin) };
    }),
  );
  const patches = findings.flatMap(({ from, to, harmless, margin, raw, html }) => {
    const clean = harmless ?? cleanHtml(html);
    if (clean === html) return [];
    const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? '\n';
    return { from, to, html: harmless ?? withMargin(clean.replaceAll('\n', lineEnd), '', margin) };
  });
  const open = patches.length ? [] : findings.filter(({ harmless, html }) => !harmless && isLeftOpen(html));
  if (!open.length) return patches;
  // In the published page, open HTML goes on with the rendered text, which has quotation marks only around addresses.
  const rendered = findings.map(({ to, html }, at) => {
    const between = source.slice(to, findings[at + 1]?.from);
    return html + between.replace(/[<>"]/g, ' ').replaceAll('](', '"');
  });
  if (cleanHtml(rendered.join('')) === rendered.join('')) return [];
  return open.map(({ from, to, raw }) => ({ from, to, html: raw.replaceAll('<', '&lt;') }));
}

/** Removes script from Markdown. Cutting can join the text around it into new script, so it is repeated. */
export function markdownWithoutScript(source: string, cleanHtml: CleanHtml): string {
  for (let round = 0; round < ROUNDS; round++) {
    const patches = scriptIn(source, cleanHtml);
    if (!patches.length) return source;
    source = patched(source, patches);
  }
  return source.replaceAll('<', '&lt;').replaceAll('[', '&#91;');
}
