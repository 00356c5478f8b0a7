// The HTML of a table of contents.

import { CONTENTS_LEVELS, CONTENTS_ROLE } from './numbering-attributes.js';
import { type HtmlElement, childrenOf } from './tree.js';

export interface Entry {
  /** How many entries this one is nested in. */
  depth: number;
  href: string;
  text: string;
}

const element = (name: string, attributes = {}, children: HtmlElement['children'] = []): HtmlElement => ({
  name,
  attributes,
  children,
});

/** The `<nav>` for some entries. Its lists have no markers, since the entries have their headings' own numbers. */
export function contentsOf(entries: Entry[], levels: string): HtmlElement {
  const nav = element('nav', { role: CONTENTS_ROLE, [CONTENTS_LEVELS]: levels });
  const holders = [nav];
  for (const { depth, href, text } of entries) {
    holders.length = Math.min(holders.length, depth + 1);
    const holder = holders.at(-1)!;
    if (!childrenOf(holder, 'ol').length)
      holder.children.push(element('ol', { style: 'list-style-type:none;' }));
    const item = element('li', {}, [element('a', { href }, [text])]);
    childrenOf(holder, 'ol')[0]!.children.push(item);
    holders.push(item);
  }
  return nav;
}
