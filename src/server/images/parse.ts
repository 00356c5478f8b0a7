import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { fileOf, flagOf, qualityOf } from '../../protocol/images.js';
import type { HtmlAttributes, ParsedImage } from './types.js';

type Span = Pick<ParsedImage, 'start' | 'end'>;

const attributesOf = ({ attrs }: Tree.Element): HtmlAttributes =>
  Object.fromEntries(attrs.map(({ name, value }) => [name, value]));

const isElement = (node: Tree.Node | null, tag: string): node is Tree.Element => node?.nodeName === tag;

function spanOf({ sourceCodeLocation }: Tree.Element): Span {
  return { start: sourceCodeLocation!.startOffset, end: sourceCodeLocation!.endOffset };
}

/** What stands between an element's tags, if both are written out. */
function insideOf({ sourceCodeLocation: place }: Tree.Element): Span | undefined {
  return (
    place?.startTag && place.endTag && { start: place.startTag.endOffset, end: place.endTag.startOffset }
  );
}

/** Goes by the source and not the tree, which the parser may have rearranged. */
function holdsOnly(html: string, holder: Tree.Element, parts: Span[]): boolean {
  const inside = insideOf(holder);
  if (!inside) return false;
  const edges = [
    inside.start,
    ...parts.toSorted((a, b) => a.start - b.start).flatMap(({ start, end }) => [start, end]),
  ];
  edges.push(inside.end);
  return edges.every(
    (edge, at) => at % 2 || (edge <= edges[at + 1]! && !html.slice(edge, edges[at + 1]).trim()),
  );
}

function describe(html: string, image: Tree.Element, isInLink: boolean): ParsedImage {
  const attributes = attributesOf(image);
  const parsed: ParsedImage = {
    ...spanOf(image),
    attributes,
    isInsideLink: isInLink,
    file: fileOf(attributes),
    quality: qualityOf(attributes),
    zoom: flagOf(attributes, 'zoom'),
    noScale: flagOf(attributes, 'noScale'),
    altOverride: flagOf(attributes, 'altOverride'),
    titleOverride: flagOf(attributes, 'titleOverride'),
  };
  let holder = image.parentNode;
  if (isElement(holder, 'a') && holdsOnly(html, holder, [parsed])) {
    Object.assign(parsed, spanOf(holder), { link: attributesOf(holder), isInsideLink: false });
    holder = holder.parentNode;
  }
  if (!isElement(holder, 'figure')) return parsed;

  const caption = holder.childNodes.find((node) => isElement(node, 'figcaption'));
  const captionSpan = caption && insideOf(caption);
  const captionHtml = captionSpan ? html.slice(captionSpan.start, captionSpan.end) : '';
  // An image in the caption must be resolved too, so it cannot be swallowed by this one.
  if (/<im(?:g|age)\b/i.test(captionHtml)) return parsed;
  if (!holdsOnly(html, holder, captionSpan ? [parsed, spanOf(caption)] : [parsed])) return parsed;
  if (captionSpan) parsed.caption = { attributes: attributesOf(caption), html: captionHtml };
  return { ...parsed, ...spanOf(holder), figure: attributesOf(holder) };
}

/** Finds every image as a browser would, with its place in the source. It judges nothing. */
export function parseImages(html: string): ParsedImage[] {
  if (!/<im(?:g|age)\b/i.test(html)) return [];
  const images: ParsedImage[] = [];
  const root = parseFragment(html, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  // A stack, since a document can be nested deeper than calls can.
  const waiting: [Tree.Node, isInLink: boolean][] = [[root, false]];
  for (let next; (next = waiting.pop());) {
    const [node, isInLink] = next;
    if (node.nodeName === 'img') images.push(describe(html, node, isInLink));
    const children =
      'content' in node ? node.content.childNodes : 'childNodes' in node ? node.childNodes : [];
    for (const child of children) waiting.push([child, isInLink || node.nodeName === 'a']);
  }
  return images.sort((a, b) => a.start - b.start);
}
