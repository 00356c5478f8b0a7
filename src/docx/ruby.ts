// Writes a `<ruby>` as Word's own, with the reading above its text.

import { BuilderElement, type ParagraphChild, TextRun, type XmlComponent } from 'docx';
import { type HtmlElement, type HtmlNode, isElement } from '../html/tree.js';
import type { TextFormat } from './format.js';
import { type RunMaker, runsOf } from './runs.js';
import { xmlSafe } from './text.js';

/** The sizes of the reading and of the text, in half points. */
const [READING, TEXT] = [11, 22];

const element = (name: string, children: XmlComponent[], value?: string | number) =>
  new BuilderElement({
    name: `w:${name}`,
    children,
    ...(value !== undefined && { attributes: { val: { key: 'w:val', value } } }),
  });

const wordsIn = (node: HtmlNode): string =>
  !isElement(node) ? node : node.name === 'rp' ? '' : node.children.map(wordsIn).join('');
const tidied = (text: string) =>
  xmlSafe(text)
    .replace(/[ \t\r\n]+/g, ' ')
    .trim();

/** Each text of a ruby with its reading. Several texts in a row take the readings after them in turn. */
export function pairsIn(ruby: HtmlElement): { text: string; reading: string }[] {
  const pairs: { text: string; reading: string }[] = [];
  let unread = 0;
  const add = (node: HtmlNode): void => {
    const name = isElement(node) ? node.name : '';
    const words = wordsIn(node);
    if (name === 'rtc' && (node as HtmlElement).children.some(isElement))
      (node as HtmlElement).children.forEach(add);
    else if (name === 'rt' || name === 'rtc') {
      if (!pairs.length) pairs.push({ text: '', reading: '' });
      pairs[Math.min(unread, pairs.length - 1)]!.reading += ` ${words}`;
      unread = Math.min(unread + 1, pairs.length);
    } else if (name === 'rb' || (words.trim() && unread === pairs.length))
      pairs.push({ text: words, reading: '' });
    else if (unread < pairs.length) pairs.at(-1)!.text += words;
  };
  ruby.children.forEach(add);
  return pairs.map(({ text, reading }) => ({ text: tidied(text), reading: tidied(reading) }));
}

export function rubyRun(text: string, reading: string, format: TextFormat, maker: RunMaker): ParagraphChild {
  const settings = {
    rubyAlign: 'distributeSpace',
    hps: READING,
    hpsRaise: TEXT - 2,
    hpsBaseText: TEXT,
    lid: 'ja-JP',
  };
  const base = runsOf([{ content: text, format: { ...format, link: undefined } }], false, maker);
  const above = { text: reading, size: READING };
  const { mark } = format;
  const own =
    mark && maker.revisions
      ? maker.revisions.run(above, { ...mark, was: undefined }, undefined)
      : new TextRun(above);
  const parts = [
    element(
      'rubyPr',
      Object.entries(settings).map(([name, value]) => element(name, [], value)),
    ),
    element('rt', [own as XmlComponent]),
    element('rubyBase', base as XmlComponent[]),
  ];
  return element('r', [element('ruby', parts)]) as ParagraphChild;
}
