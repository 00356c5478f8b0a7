// The main file of this folder: `parseHtml` turns HTML into the tree of `tree.ts`, which `serialise.ts` writes back.
// What is allowed where is in `policy/`. Three sanitisers apply that policy: `script.ts` to source text, `clean.ts` to
// the tree, and `purify.ts` to the DOM.
//
// Use `parseHtml` unless one of these reasons applies:
// - HTML that goes into the live DOM is parsed by the browser (`purify.ts`, `ckeditor/content/no-script.ts` and the
//   first screen). Only the browser knows for certain how it reads hostile markup, and a page then needs no parse5.
// - Code that must keep every character of the source uses `tokenizer.ts`. A tree drops stray tags and reorders others.
// - Word files are XML, which `docx/read/xml.ts` streams through htmlparser2. parse5 cannot read XML.
import { type DefaultTreeAdapterTypes as Parsed, defaultTreeAdapter, parse, parseFragment } from 'parse5';
import { type HtmlAttributes, type HtmlElement, type HtmlNode, wordsIn } from './tree.js';

/** Is called while the parser works. A method can throw to stop the parser as soon as a limit is passed. */
export interface ParseObserver {
  onElement?(name: string, attributes: HtmlAttributes): void;
  onText?(text: string, parentName: string): void;
  /** Gets the number of open elements, including the `<html>` and, in a whole page, the `<body>` that the parser adds. */
  onDepth?(depth: number): void;
}

export interface ParseOptions {
  /** Parses a whole page. The result is then its `<html>` element, which always has a `<head>` and a body. */
  isWholePage?: boolean;
  /** Parses the content of `<noscript>` as markup, as a browser with script turned off does. Otherwise it is text. */
  entersNoscript?: boolean;
  /** Gives a `<template>` its content as children. Otherwise it has none, as in the DOM. */
  entersTemplates?: boolean;
  withParents?: boolean;
  withPositions?: boolean;
  observer?: ParseObserver;
}

const attributesOf = (list: Parsed.Element['attrs']) =>
  Object.fromEntries(list.map(({ name, value }) => [name, value]));

function adapterFor(observer: ParseObserver): typeof defaultTreeAdapter {
  let depth = 0;
  return {
    ...defaultTreeAdapter,
    createElement(name, namespace, attributes) {
      observer.onElement?.(name, attributesOf(attributes));
      return defaultTreeAdapter.createElement(name, namespace, attributes);
    },
    insertText(parent, text) {
      observer.onText?.(text, parent.nodeName);
      defaultTreeAdapter.insertText(parent, text);
    },
    insertTextBefore(parent, text, next) {
      observer.onText?.(text, parent.nodeName);
      defaultTreeAdapter.insertTextBefore(parent, text, next);
    },
    onItemPush: () => observer.onDepth?.(++depth),
    onItemPop: () => void depth--,
  };
}

function positionOf({ sourceCodeLocation: location }: Parsed.Element): HtmlElement['position'] {
  if (!location) return undefined;
  const { startOffset, endOffset, startTag, endTag } = location;
  return {
    outer: { start: startOffset, end: endOffset },
    inner: startTag && endTag && { start: startTag.endOffset, end: endTag.startOffset },
  };
}

/** Parses as a browser does, also where there is no browser. */
export function parseHtml(html: string, options: ParseOptions = {}): HtmlNode[] {
  const { isWholePage, entersNoscript, entersTemplates, withParents, withPositions, observer } = options;
  const settings = {
    scriptingEnabled: !entersNoscript,
    sourceCodeLocationInfo: !!withPositions,
    treeAdapter: observer ? adapterFor(observer) : defaultTreeAdapter,
  };
  const outermost: HtmlNode[] = [];
  // The tree is copied with a stack, because HTML can be nested deeper than calls can.
  const waiting: [Parsed.ParentNode, HtmlElement?][] = [
    [isWholePage ? parse(html, settings) : parseFragment(html, settings)],
  ];
  for (let next; (next = waiting.pop());) {
    const [{ childNodes }, parent] = next;
    const siblings = parent?.children ?? outermost;
    for (const node of childNodes) {
      if ('value' in node) siblings.push(node.value);
      if (!('tagName' in node)) continue;
      const element: HtmlElement = { name: node.tagName, attributes: attributesOf(node.attrs), children: [] };
      if (withParents) element.parent = parent;
      if (withPositions) element.position = positionOf(node);
      siblings.push(element);
      waiting.push([entersTemplates && 'content' in node ? node.content : node, element]);
    }
  }
  return outermost;
}

/** Decodes character references such as `&eacute;`, and leaves all other text as it is. */
export const decodeEntities = (text: string) =>
  text.replace(/&#?\w+;?/g, (entity) => parseHtml(entity).map(wordsIn).join(''));
