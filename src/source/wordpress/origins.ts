// Finds out, for an element of the edited HTML, which part of the post it is or was copied from.

import { piecesOf } from '../../html/tokenizer.js';
import { parseBlocks } from '../html/parse.js';
import type { SourceNode } from '../tree.js';
import { BLOCK, BOX, ORIGIN, SLOT, WRAPPER, attributeOf, originIn, withoutOrigins } from './marks.js';
import type { Origin, Post } from './reader.js';
import { Tag } from './tag.js';

/** An origin, with the element that stood for it before any edit. */
export interface Known extends Origin {
  node: SourceNode;
}

export interface Descent {
  origin: Known;
  /** False for a copy, and for the second half of a split. */
  isItself: boolean;
}

const OURS = [ORIGIN, BLOCK, SLOT, WRAPPER];
/** How many letters at the start of a block identify it, once it has lost its mark. */
const OPENING = 24;

/** A start tag without our attributes, in a form that does not depend on its spelling. */
function signatureOf(open: string): string {
  const tag = new Tag(open);
  const others = [...tag.attributes].filter(
    ([name]) => !/^(?:class|style|id)$/.test(name) && !OURS.includes(name),
  );
  return [tag.name, ...tag.classes.sort(), ...[...tag.styles, ...others].map(String).sort()].join(' ');
}

/** An element's kind and its first letters, or the file that it shows. */
function likenessOf({ name, html }: SourceNode): string {
  let words = '';
  for (const token of piecesOf(html)) {
    if (token.kind === 'text') words += token.html.replace(/&#?\w+;|[^\p{L}\p{N}]/gu, '');
    else if (token.name === 'img') words += attributeOf(token.html, 'src') ?? '';
    if (words.length >= OPENING) break;
  }
  return words && `${name.replace(/^h\d$/, 'p').replace('ol', 'ul')} ${words.slice(0, OPENING)}`;
}

function* elementsIn(parent: SourceNode): Generator<SourceNode> {
  for (const child of parent.children) {
    if (!child.name) continue;
    yield child;
    yield* elementsIn(child);
  }
}

const blockOf = ({ open }: SourceNode) => attributeOf(open, BLOCK) ?? '';
const isEmpty = ({ children }: SourceNode) => /^(?:&nbsp;|\s)*$/.test(children[0]?.html ?? 'x');

export class Origins {
  readonly all: Known[] = [];
  readonly #byMark = new Map<string | undefined, Known>();
  readonly #bySignature = new Map<string, Known>();

  constructor({ html, origins }: Post) {
    for (const node of elementsIn(parseBlocks(html, true))) {
      const mark = originIn(node.open);
      if (!mark) continue;
      const known = { ...origins[Number(mark)]!, node };
      this.all.push(known);
      this.#byMark.set(mark, known);
      const signature = signatureOf(node.open);
      for (const key of [signature, signature + blockOf(node)])
        if (key !== node.name && !this.#bySignature.has(key)) this.#bySignature.set(key, known);
    }
  }

  /** The descent of each element of the edited HTML that has one. */
  trace(tree: SourceNode): Map<SourceNode, Descent> {
    const descents = new Map<SourceNode, Descent>();
    const holders = new Map<Known, SourceNode>();
    const unmarked: SourceNode[] = [];
    for (const node of elementsIn(tree)) {
      const origin = this.#byMark.get(originIn(node.open));
      if (!origin) {
        if (node.open && !/^t(?:body|head|foot|[rdh])$/.test(node.name)) unmarked.push(node);
        continue;
      }
      // After Enter at the start of a block, the block itself is the second of the two.
      const rival = holders.get(origin);
      const isItself = !rival || (isEmpty(rival) && !isEmpty(node));
      if (isItself && rival) descents.get(rival)!.isItself = false;
      if (isItself) holders.set(origin, node);
      descents.set(node, { origin, isItself });
    }

    // The merge writes some elements anew, without their mark. Such an element is a block that has gone missing if it
    // begins with the same words. Otherwise it is a copy of a block that has the same classes and styles, if any.
    const missing = new Map<string, Known[]>();
    for (const origin of unmarked.length ? this.all : []) {
      const likeness = !holders.has(origin) && keyOf(origin.node);
      if (likeness && !missing.get(likeness)?.push(origin)) missing.set(likeness, [origin]);
    }
    for (const node of unmarked) {
      const itself = missing.size ? missing.get(keyOf(node))?.shift() : undefined;
      const origin = itself ?? this.#bySignature.get(signatureOf(node.open) + blockOf(node));
      if (origin) descents.set(node, { origin, isItself: !!itself });
    }
    return descents;
  }
}

const keyOf = (node: SourceNode) =>
  attributeOf(node.open, BOX) ?? attributeOf(node.open, BLOCK) ?? likenessOf(node);

/** Whether an element's start tag is still the one that its origin was shown with. */
export const hasSameTag = ({ open }: SourceNode, { node }: Known) =>
  open === node.open || withoutOrigins(open) === withoutOrigins(node.open);
