import { type Piece, endOf, isVoid, piecesOf } from './markup.js';

/** An element that is or holds a block, or with no name, a run: the text and inline markup between blocks. */
export interface Part {
  name: string;
  /** The tags as written, so '' for one that is implied. */
  open: string;
  close: string;
  children: Part[];
  html: string;
  /** The same for two renderings of one block of the editor. */
  id?: object;
}

export interface PlacedPart extends Part {
  from: number;
  to: number;
  children: PlacedPart[];
  parent?: PlacedPart;
  /** The comments between its children. */
  comments: Piece[];
  /** It has tags that a browser mends, and that can reach into the blocks after it. */
  isTangled?: boolean;
}

const names = (list: string) => new RegExp(`^(?:${list.replaceAll(' ', '|')})$`);
const CLOSES_P =
  'address article aside blockquote center details dialog dir div d[ldt] fieldset figcaption figure footer form ' +
  'h[1-6] header hgroup hr li main menu nav [ou]l p pre section summary';
const TABLE_PART = 'caption colgroup t[dhr] tbody thead tfoot';
const isBlock = names(`${CLOSES_P} ${TABLE_PART} table col legend html head body`);
const closesParagraph = names(CLOSES_P);
const isTablePart = names(`${TABLE_PART} table`);
const holdsOnlyTableParts = names('table tbody thead tfoot tr');
const isFormatting = names('a b big code em font i nobr s small strike strong tt u');
const SCOPE = names('t[dh] caption table button object template');
const LIST_SCOPE = names('t[dh] caption table [oud]l menu blockquote section figure details');
const TABLE_SCOPE = names('table');

/** For a start tag: the open elements that it ends, and those beyond which it does not look. */
const ENDS: [starts: RegExp, ends: RegExp, scope: RegExp][] = [
  [names('li'), names('li'), LIST_SCOPE],
  [names('d[dt]'), names('d[dt]'), LIST_SCOPE],
  [names(TABLE_PART), names('t[dh] caption colgroup'), TABLE_SCOPE],
  [names('tr tbody thead tfoot'), names('tr'), TABLE_SCOPE],
  [names('tbody thead tfoot'), names('tbody thead tfoot'), TABLE_SCOPE],
  [closesParagraph, names('p'), SCOPE],
  [names('h[1-6]'), names('h[1-6]'), /./],
];

interface Open {
  name: string;
  open: string;
  from: number;
  /** An inline element that has ended is a piece of text here. */
  content: (PlacedPart | Piece)[];
  isTangled?: boolean;
}

const isPart = (item: PlacedPart | Piece): item is PlacedPart => 'children' in item;

/**
 * Reads HTML as a tree that knows where each part was written. It follows a browser for all that is usual, and what
 * is built on it is checked against a browser. In a page's source, the comments and white space around a run are
 * no part of it.
 */
export function parseParts(html: string, isSource = false): PlacedPart {
  const stack: Open[] = [{ name: '#root', open: '', from: 0, content: [] }];
  const top = () => stack.at(-1)!;
  const partOf = (name: string, from: number, to: number, open = '', close = ''): PlacedPart => {
    return { name, open, close, from, to, html: html.slice(from, to), children: [], comments: [] };
  };

  function finish({ name, open, from, content, isTangled }: Open, at: number, close = ''): PlacedPart {
    const trims = isSource && name !== 'pre';
    // Where an end tag is left out, the white space before the next tag is the indent of that.
    const least = content.findLast(isPart)?.to ?? from;
    while (trims && open && !close && at > least && /[\t\n\f\r ]/.test(html[at - 1]!)) at--;
    const part = partOf(name, from, at + close.length, open, close);
    const isGap = (piece: Piece) =>
      trims && (piece.kind === 'comment' || (piece.kind === 'text' && !/[^\t\n\f\r ]/.test(piece.html)));
    let run: Piece[] = [];
    const endRun = () => {
      const [first, last] = [run.find((piece) => !isGap(piece)), run.findLast((piece) => !isGap(piece))];
      for (const piece of run) {
        const isInside = first && piece.from >= first.from && piece.from <= last!.from;
        if (piece.kind === 'comment' && !isInside) part.comments.push(piece);
      }
      run = [];
      if (!first) return;
      let [start, end] = [first.from, endOf(last!)];
      while (trims && /[\t\n\f\r ]/.test(html[start]!)) start++;
      while (trims && /[\t\n\f\r ]/.test(html[end - 1]!)) end--;
      part.children.push(partOf('', start, end));
      isTangled ||= holdsOnlyTableParts.test(name);
    };
    for (const item of content) {
      if (isPart(item)) endRun();
      if (isPart(item)) part.children.push(item);
      else run.push(item);
    }
    endRun();
    if (!part.children.length && !isVoid(name)) part.children.push(partOf('', at, at));
    for (const child of part.children) child.parent = part;
    part.isTangled = isTangled || part.children.some((child) => child.isTangled);
    return part;
  }

  /** Ends the element at `depth`, and all inside it. */
  function closeAt(depth: number, at: number, tag = ''): void {
    while (stack.length > depth) {
      const open = stack.pop()!;
      const close = stack.length === depth ? tag : '';
      open.isTangled ||= !close && isFormatting.test(open.name);
      if (isBlock.test(open.name) || open.content.some(isPart)) top().content.push(finish(open, at, close));
      else {
        const { from, name } = open;
        top().content.push({ kind: 'raw', name, from, html: html.slice(from, at + close.length) });
        top().isTangled ||= open.isTangled;
      }
    }
  }

  function depthOf(matches: (name: string) => boolean, scope: RegExp): number {
    const depth = stack.findLastIndex(({ name }) => matches(name) || scope.test(name));
    return depth > 0 && matches(stack[depth]!.name) ? depth : 0;
  }

  function start(piece: Piece): void {
    const { name, from } = piece;
    const push = (name: string, open = '') => stack.push({ name, open, from, content: [] });
    if (isBlock.test(name)) {
      for (const [starts, ends, scope] of ENDS) {
        const depth = starts.test(name) && depthOf((open) => ends.test(open), scope);
        if (depth) closeAt(depth, from);
      }
      if (/^t[dhr]$/.test(name) && top().name === 'table') push('tbody');
      if (/^t[dh]$/.test(name) && /^t(?:body|head|foot)$/.test(top().name)) push('tr');
      if (name !== 'table' && isTablePart.test(name) !== holdsOnlyTableParts.test(top().name))
        top().isTangled = true;
    } else if (name === 'a' && depthOf((open) => open === 'a', SCOPE)) top().isTangled = true;
    const isForeign = () =>
      /^(?:svg|math)$/.test(name) || depthOf((open) => /^(?:svg|math)$/.test(open), SCOPE);
    push(name, piece.html);
    if (isVoid(name) || (piece.html.endsWith('/>') && isForeign())) closeAt(stack.length - 1, endOf(piece));
  }

  function end(piece: Piece): void {
    const { name, from } = piece;
    const isHeading = (name: string) => /^h[1-6]$/.test(name);
    const scope = isTablePart.test(name) ? TABLE_SCOPE : isBlock.test(name) ? SCOPE : isBlock;
    const depth = depthOf((open) => open === name || (isHeading(open) && isHeading(name)), scope);
    if (depth) return closeAt(depth, from, piece.html);
    // On its own, `</p>` is an empty paragraph and `</br>` a break. Other end tags are passed over.
    if (name === 'p') top().content.push(finish({ name, open: '', from, content: [] }, from, piece.html));
    else top().content.push(name === 'br' ? piece : { ...piece, kind: 'comment' });
    top().isTangled ||= stack.some((open) => open.name === name);
  }

  for (const piece of piecesOf(html)) {
    if (piece.kind === 'open') start(piece);
    else if (piece.kind === 'close') end(piece);
    else top().content.push(piece);
  }
  closeAt(1, html.length);
  return finish(top(), html.length);
}

/** The end tags that a part needs before something else can follow it. */
export function missingEndOf({ name, open, close, children }: Part): string {
  if (close || !name || isVoid(name)) return '';
  return missingEndOf(children.at(-1)!) + (open && `</${name}>`);
}

/** The start tags of a part and all around it. */
export const pathTo = (part?: PlacedPart): string => (part ? pathTo(part.parent) + part.open : '');

export function withChildren(part: Omit<Part, 'html' | 'children'>, children: Part[]): Part {
  // Appending leaves the pieces where they are, until something needs the characters.
  return {
    ...part,
    children,
    html: children.reduce((html, child) => html + child.html, part.open) + part.close,
  };
}
