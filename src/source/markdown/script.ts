// Decides what is script in Markdown, and removes it.

import { decodeString } from 'micromark-util-decode-string';
import { runsScript } from '../../html/policy/page-content.js';
import { piecesOf } from '../../html/tokenizer.js';
import { type Patch, patched } from '../patches.js';
import { type MarkdownDocument, blocksOf, readDocument } from './document.js';
import { type Finding, findingsIn, withoutOverlaps } from './findings.js';
import { withMargin } from './margins.js';
import { marginAt } from './restore-script.js';
import { textBlocksIn } from './tree.js';

export { mayHoldScript } from './findings.js';

/** Removes script from HTML, and leaves the rest as it is. */
export type CleanHtml = (html: string) => string;

/** Raw HTML or an address that runs script. `html` is the same Markdown without the script. */
export type Script = Finding & Patch;

const ROUNDS = 6;

/** The token in which some HTML ends, if that is a tag, a comment or an element such as `<style>` that is left open. */
function openEndOf(html: string) {
  const last = piecesOf(`${html}<x>`).at(-1)!;
  return last.html === '<x>' ? undefined : last;
}

/** The raw HTML that is left open, if the published page would go on with script in it. */
function openScriptAmong(findings: Finding[], source: string, cleanHtml: CleanHtml): Finding[] {
  const open = findings.filter(({ text }) => openEndOf(text));
  if (!open.length) return [];
  const after = findings.map(({ to }, at) => decodeString(source.slice(to, findings[at + 1]?.from)));
  const rendered = findings.map(({ text }, at) => text + after[at]!.replace(/[<>"]/g, ' ')).join('');
  // Any link brings quotation marks, which can end an open attribute. Its address and its title are then markup.
  const hasAttribute = /(?<![a-z])(?:on[a-z]+|srcdoc)\s{0,100}=|script:/i.test(
    source.slice(0, findings[0]!.from) + after.join(' '),
  );
  const isInTag = ({ text }: Finding) => openEndOf(text)!.kind === 'open';
  return cleanHtml(rendered) !== rendered ? open : hasAttribute ? open.filter(isInTag) : [];
}

/** An SVG runs script only behind a link, so the address of a definition is judged by what refers to it. */
function addressTestFor(document: MarkdownDocument) {
  let linked: Set<string | undefined> | undefined;
  const urlsOfLinks = () =>
    textBlocksIn(blocksOf(document)).flatMap(({ runs }) =>
      runs!.flatMap(({ marks }) => marks.map(({ url }) => url)),
    );
  return ({ owner, text }: Finding) =>
    runsScript(owner === 'link' ? 'a' : 'img', 'href', text) ||
    (owner === 'definition' && (linked ??= new Set(urlsOfLinks())).has(text));
}

/** The sorted patches that remove script. Each replaces a whole tag, block of HTML or address. */
export function scriptIn(source: string, cleanHtml: CleanHtml): Script[] {
  const document = readDocument(source);
  const [findings, isScriptAddress] = [findingsIn(document), addressTestFor(document)];
  const scripts = findings.flatMap((finding) => {
    const { type, from, to, text, harmless } = finding;
    if (type !== 'html')
      return type === 'address' && isScriptAddress(finding) ? { ...finding, html: harmless! } : [];
    const clean = cleanHtml(text);
    if (clean === text) return [];
    const lineEnd = /\r\n?|\n/.exec(source.slice(from, to))?.[0];
    const html = lineEnd ? withMargin(clean.replaceAll('\n', lineEnd), '', marginAt(source, from)) : clean;
    return { ...finding, html };
  });
  if (scripts.length) return withoutOverlaps(scripts);
  const tags = withoutOverlaps(findings.filter(({ type }) => type === 'html'));
  return openScriptAmong(tags, source, cleanHtml).map((finding) => ({
    ...finding,
    html: source.slice(finding.from, finding.to).replaceAll('<', '&lt;'),
  }));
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
