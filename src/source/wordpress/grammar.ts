// WordPress's block grammar. A block is the HTML between two comments, its delimiters, as in
// `<!-- wp:heading {"level":3} -->…<!-- /wp:heading -->`, or a single comment that ends in `/-->`.

import { type MarkupToken, endOf, piecesOf } from '../../html/tokenizer.js';

const DELIMITER = /^<!--\s+(\/)?wp:((?:[a-z][\w-]*\/)?[a-z][\w-]*)\s+(\{[^]*\}\s+)?(\/)?-->$/;

export interface Delimiter {
  kind: 'opener' | 'closer' | 'void';
  /** The block's name, without the namespace `core/`. */
  name: string;
  /** The block's attributes as they were written, or ''. */
  json: string;
}

/** A block of a post, by its offsets. Its content lies between `start` and `end`. */
export interface Block extends Pick<Delimiter, 'name' | 'json'> {
  from: number;
  start: number;
  end: number;
  to: number;
  inner: Block[];
}

export function delimiterOf(comment: string): Delimiter | undefined {
  const [, closes, name, json = '', isVoid] = DELIMITER.exec(comment) ?? [];
  if (!name) return undefined;
  const kind = closes ? 'closer' : isVoid ? 'void' : 'opener';
  return { kind, name: name.replace(/^core\//, ''), json: json.trim() };
}

const delimiterIn = ({ kind, html }: MarkupToken) => (kind === 'comment' ? delimiterOf(html) : undefined);

export const hasBlocks = (source: string) => /<!--\s+wp:/.test(source) && piecesOf(source).some(delimiterIn);

/** The top-level blocks of a post. A delimiter that has no partner counts as an ordinary comment. */
export function blocksOf(source: string): Block[] {
  const finished: Block[] = [];
  // Each open block notes how many blocks were finished before it. Those that follow are its inner blocks.
  const open: { delimiter: Delimiter; token: MarkupToken; count: number }[] = [];
  const openNames = new Map<string, number>();
  const tally = (name: string, by: number) => openNames.set(name, (openNames.get(name) ?? 0) + by);
  for (const token of piecesOf(source)) {
    const delimiter = delimiterIn(token);
    if (!delimiter) continue;
    const { kind, name } = delimiter;
    const to = endOf(token);
    if (kind === 'void') finished.push({ ...delimiter, from: token.from, start: to, end: to, to, inner: [] });
    else if (kind === 'opener') {
      open.push({ delimiter, token, count: finished.length });
      tally(name, 1);
    } else if (openNames.get(name)) {
      let opener;
      do tally((opener = open.pop()!).delimiter.name, -1);
      while (opener.delimiter.name !== name);
      const [from, start, inner] = [opener.token.from, endOf(opener.token), finished.splice(opener.count)];
      finished.push({ ...opener.delimiter, from, start, end: token.from, to, inner });
    }
  }
  return finished;
}
