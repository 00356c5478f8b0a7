// Finds where script can stand in Markdown: in raw HTML and in addresses. Code and text are escaped when it is published.

import type { Nodes, Root } from 'mdast';
import { oncePer } from '../../edits/once-per.js';
import { runsScript } from '../../html/policy/page-content.js';
import type { Slice } from '../patches.js';
import type { MarkdownDocument } from './document.js';
import { lineStartOf } from './margins.js';
import { standInsFor } from './read-blocks.js';
import { endOf, startOf } from './read-inline.js';
import { isMdx, parseMarkdown, parsePlainMarkdown } from './syntax.js';
import { type Block, type Run, blocksIn } from './tree.js';

export interface Finding extends Slice {
  /** `html` is raw HTML, `address` one that would run script in a link, and `box` syntax that only some renderers know. */
  type: 'html' | 'address' | 'box';
  /** The HTML without its margins, or the decoded address. */
  text: string;
  isBlock?: boolean;
  /** For an address: what it belongs to, and what takes its place when it is removed. */
  owner?: 'link' | 'image' | 'definition';
  harmless?: string;
}

const isSuspect = ({ type, url, marks }: Run) =>
  type === 'box' ||
  type === 'hidden' ||
  [{ url }, ...marks].some((each) => each.url && runsScript('a', 'href', each.url));

export const mayHoldScript = oncePer((block: Block) =>
  blocksIn(block).some(({ type, runs }) => type === 'box' || type === 'definition' || runs?.some(isSuspect)),
);

const isExtension = ({ kind }: Block | Run) => /^(?:mdx|directive|shortcode|math)$/.test(kind ?? '');
const hasExtensionBlock = oncePer((block: Block) => blocksIn(block).some(isExtension));
const hasExtension = oncePer((block: Block) =>
  blocksIn(block).some((each) => isExtension(each) || each.runs?.some(isExtension)),
);

/** Text without this has no tag, and no address that runs script, however that is spelled. */
const SIGN_OF_SCRIPT = /<|&#?\w+;|(?:script|data)\\?:/i;
const BLANK_LINE = /\n[ \t]*[\r\n]|\r[ \t]*\r/;

function findingsOf(root: Root, text: string): Finding[] {
  const findings: Finding[] = [];
  const visit = (node: Nodes, siblings: Nodes[], at: number, isBlock: boolean) => {
    const raw = text.slice(startOf(node), endOf(node));
    const from = startOf(node) + raw.length - raw.trimStart().length;
    const to = startOf(node) + raw.trimEnd().length;
    if (node.type === 'html') {
      // Within a paragraph, the two tags of a script and the text between them are separate nodes.
      const isEnd = (other: Nodes, place: number) =>
        place > at && other.type === 'html' && /^<\/script/i.test(other.value);
      const end = !isBlock && /^<script[\s/>]/i.test(node.value) && siblings.find(isEnd);
      const html = (end ? text.slice(from, endOf(end)) : node.value.trim()).replace(/\r\n?/g, '\n');
      findings.push({ type: 'html', from, to: end ? endOf(end) : to, text: html, isBlock });
    } else if (/^(?:kept|math|inlineMath)$/.test(node.type) || (node.type === 'paragraph' && isMdx(raw)))
      findings.push({ type: 'box', from, to, text: '', isBlock });
    else if ('url' in node && runsScript('a', 'href', node.url)) {
      const { type: owner, url, title, data } = node;
      const place = data?.address ?? { from, to };
      const harmless = !data?.address ? `\\${raw}` : title || owner === 'definition' ? '<>' : '';
      findings.push({ type: 'address', ...place, text: url, owner, harmless });
    }
    if (!('children' in node)) return;
    const holdsBlocks = /^(?:root|blockquote|list|listItem|footnoteDefinition)$/.test(node.type);
    node.children.forEach((child, place) => visit(child, node.children, place, holdsBlocks));
  };
  visit(root, [], 0, true);
  return findings;
}

interface Reading {
  findings: Finding[];
  /** Where the lines start on which a top-level block begins, for a renderer that knows no extensions. */
  starts: number[];
}

/** A tag inside maths or a shortcode is live for one renderer, and a tag between two of them for another. */
function readingOf(text: string, withExtensions: boolean): Reading {
  const plain = parsePlainMarkdown(text);
  return {
    findings: [plain, ...(withExtensions ? [parseMarkdown(text)] : [])].flatMap((root) =>
      findingsOf(root, text),
    ),
    starts: plain.children.map((node) => lineStartOf(text, startOf(node))),
  };
}

/** The readings of the last document by their text, since the next one is nearly always a small edit of it. */
let lastReadings = new Map<string, Reading>();

/** The findings of a document, in its order. They may overlap. Front matter has none, since it is not published. */
export function findingsIn({ source, bodyStart, placed: all, definitions }: MarkdownDocument): Finding[] {
  if (!SIGN_OF_SCRIPT.test(source)) return [];
  const placed = all.filter(({ from }) => from >= bodyStart);
  const readings = new Map<string, Reading>();
  const lineOf = (at: number) => Math.max(bodyStart, lineStartOf(source, placed[at]!.from));
  const hasAny = (from: number, to: number, test: (block: Block) => boolean) =>
    placed.slice(from, to).some(({ block }) => test(block));
  /** The index of the first block from `at` on that follows a blank line. */
  const partedFrom = (at: number) => {
    while (placed[at] && !BLANK_LINE.test(source.slice(placed[at - 1]!.to, placed[at]!.from))) at++;
    return Math.min(at, placed.length);
  };
  const read = (first: number, end: number) => {
    const part = source.slice(lineOf(first), placed[end - 1]!.to);
    // Whether brackets are a reference decides whether the parentheses after them hold an address or HTML.
    const text = standInsFor(part, definitions) + part;
    const reading =
      readings.get(text) ?? lastReadings.get(text) ?? readingOf(text, hasAny(first, end, hasExtension));
    readings.set(text, reading);
    return { ...reading, shift: lineOf(first) + part.length - text.length };
  };

  const found: Finding[] = [];
  for (let first = 0, end; first < placed.length; first = end) {
    end = partedFrom(first + 1);
    if (!hasAny(first, end, mayHoldScript)) continue;
    // Without its extension, a block may open a fence or a list. The part then grows until both readings meet again.
    const mayReachOn = hasAny(first, end, hasExtensionBlock);
    if (!mayReachOn && !SIGN_OF_SCRIPT.test(source.slice(placed[first]!.from, placed[end - 1]!.to))) continue;
    let reading = read(first, Math.min(end + Number(mayReachOn), placed.length));
    while (mayReachOn && placed[end] && !reading.starts.includes(lineOf(end) - reading.shift)) {
      end = partedFrom(2 * end - first);
      reading = read(first, Math.min(end + 1, placed.length));
    }
    const { findings, shift } = reading;
    for (const { from, to, ...rest } of findings)
      if (from + shift < placed[end - 1]!.to) found.push({ ...rest, from: from + shift, to: to + shift });
  }
  lastReadings = readings;
  return found.sort((a, b) => a.from - b.from || b.to - a.to);
}

/** The sorted slices without those that start inside an earlier one. */
export function withoutOverlaps<Item extends Slice>(slices: Item[]): Item[] {
  let end = 0;
  return slices.filter(({ from, to }) => from >= end && (end = to));
}
