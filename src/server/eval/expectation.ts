// Builds the documents that an eval task expects, and checks a result against them.

import { parseHtml } from '../../html/parse.js';
import { type HtmlNode, wordsIn } from '../../html/tree.js';
import { linksAndPlaceholdersIn, wordsOf } from './inventory.js';
import { type Case, type Edit, locate } from './task.js';

/** One document that counts as a right result of a task. */
export interface Expectation {
  /** The document in canonical form, with the character `GAP` wherever the model may choose the wording. */
  html: string;
  /** The rules for the wording in each gap, in order, such as `has: a; words: 3-20`. */
  rules: string[];
  /** The links and placeholders of the text that the gaps replace. The new wording must keep them. */
  kept: string[];
  /** A pattern for the whole of a right result in canonical form, which captures the wording in each gap. */
  pattern: RegExp;
}

export const GAP = '\ue000';
/** Matches free wording in an expected edit, written as `[[rules]]`, and captures the rules. */
const WILDCARD = /\[\[(.*?)\]\]/g;
/** A pattern for what may fill a gap: text and inline tags, but no block boundary. */
const INLINE = '((?:[^<>"]|</?(?:a|strong|i|u|s|code|br|span|sub|sup|mark)\\b[^>]*>)+?)';

const escape = (text: string) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function written(node: HtmlNode): string {
  if (typeof node === 'string') return escape(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escape(value)}"`);
  return `<${node.name}${attributes.sort().join('')}>${node.children.map(written).join('')}</${node.name}>`;
}

/**
 * Serialises HTML in one fixed form, with sorted attributes and uniform escapes, so that equal documents give
 * equal strings.
 */
export const canonical = (html: string) => parseHtml(html).map(written).join('');

/**
 * Applies one expected edit to a document. Links and placeholders that it replaces by free wording are added
 * to `kept`.
 */
function edited(html: string, edit: Edit, kept: string[]): string {
  if (!Array.isArray(edit)) {
    const [from, to] = locate(html, edit.move);
    const rest = html.slice(0, from) + html.slice(to);
    const at = 'before' in edit ? locate(rest, edit.before)[0] : locate(rest, edit.after)[1];
    return rest.slice(0, at) + html.slice(from, to) + rest.slice(at);
  }
  const [old, replacement] = edit;
  if (old instanceof RegExp) {
    if (html.search(old) < 0) throw new Error(`${old} is not in the document.`);
    return html.replace(old, replacement);
  }
  const [from, to] = locate(html, old);
  const before = html.slice(from, to);
  const after = replacement.replaceAll('$&', () => before);
  const stated = after.replace(WILDCARD, '');
  if (stated !== after)
    kept.push(
      ...linksAndPlaceholdersIn(before).filter((item) => !linksAndPlaceholdersIn(stated).includes(item)),
    );
  return html.slice(0, from) + after + html.slice(to);
}

const asPattern = (html: string) => html.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll(GAP, () => INLINE);

/** The pattern for an expected document. With `input`, the tags of the top-level elements that differ from it are free. */
function patternFor(elements: string[], input?: string): RegExp {
  const unchanged = new Set(input === undefined ? elements : parseHtml(input).map(written));
  const parts = elements.map((element) =>
    unchanged.has(element)
      ? asPattern(element)
      : element
          .split(/(?:<[^>\ue000]*>)+/)
          .map(asPattern)
          .join('(?:<[^>]*>)*'),
  );
  return new RegExp(`^${parts.join('')}$`);
}

export function expectationsOf({ html, expect, or = [], markup }: Case): Expectation[] {
  return [expect, ...or].map((edits) => {
    const kept: string[] = [];
    const result = edits.reduce((text, edit) => edited(text, edit, kept), html);
    const rules = Array.from(result.matchAll(WILDCARD), ([, rule]) => rule!);
    const elements = parseHtml(result.replace(WILDCARD, GAP)).map(written);
    return { html: elements.join(''), rules, kept, pattern: patternFor(elements, markup && html) };
  });
}

/** Whether a text contains any of the choices, which are written as `a|b`. Case is ignored. */
export const mentions = (text: string, choices: string) =>
  choices.split('|').some((choice) => text.toLowerCase().includes(choice.trim().toLowerCase()));

/** Lists the parts of a gap's rule that the wording in `html` breaks. */
function breaches(html: string, rule: string): string[] {
  const text = parseHtml(html).map(wordsIn).join('');
  const isThere = (choices: string) => mentions(choices.includes('<') ? html : text, choices);
  return rule.split(';').flatMap((part) => {
    if (!part.trim()) return [];
    const [, name, value = ''] = /^\s*(has|not|words):(.+)$/.exec(part) ?? [];
    if (!name) throw new Error(`"${part}" is no rule. Use has:, not: or words:.`);
    if (name === 'words') {
      const [least = 0, most = 0] = value.split('-').map(Number);
      const { length } = wordsOf(text);
      return length < least || length > most ? [`has ${length} words, not${value}`] : [];
    }
    const wrong = value.split(',').filter((choices) => isThere(choices) !== (name === 'has'));
    return wrong.map((choices) => `${name === 'has' ? 'lacks' : 'has'} “${choices.trim()}”`);
  });
}

/**
 * Lists the reasons why a result, in canonical form, does not meet an expectation. The list is empty if it
 * does.
 */
export function shortfallOf(result: string, { pattern, rules }: Expectation): string[] {
  const match = pattern.exec(result);
  if (!match) return ['not the change that was asked for'];
  return rules.flatMap((rule, at) => breaches(match[at + 1]!, rule).map((each) => `the wording ${each}`));
}

/** Lists the patterns of a task's `markup` that a result breaks. */
export function markupFaultsIn(html: string, { markup: { has = [], not = [] } = {} }: Case): string[] {
  const isThere = (pattern: string | RegExp) =>
    typeof pattern === 'string' ? html.includes(pattern) : html.search(pattern) >= 0;
  return [
    ...has.filter((pattern) => !isThere(pattern)).map((pattern) => `the markup lacks ${pattern}`),
    ...not.filter(isThere).map((pattern) => `the markup has ${pattern}`),
  ];
}
