import { type DefaultTreeAdapterTypes as Parsed, parseFragment } from 'parse5';
import type { HtmlNode } from './clean-html.js';

function nodesOf(nodes: Parsed.ChildNode[]): HtmlNode[] {
  return nodes.flatMap((node): HtmlNode[] => {
    if (!('tagName' in node)) return 'value' in node ? [node.value] : [];
    const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));
    return [{ name: node.tagName, attributes, children: nodesOf(node.childNodes) }];
  });
}

/** For code that must also run where there is no browser to parse HTML. */
export const parseHtml = (html: string): HtmlNode[] => nodesOf(parseFragment(html).childNodes);
