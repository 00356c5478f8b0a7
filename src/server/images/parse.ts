import { parseHtml } from '../../html/parse.js';
import { type HtmlElement, type HtmlNode, type SourceRange, childrenOf, isElement } from '../../html/tree.js';
import { fileOf, flagOf, qualityOf } from '../../protocol/images.js';
import type { ParsedImage } from './types.js';

const spanOf = ({ position }: HtmlElement) => position!.outer;

/**
 * Whether `holder` contains nothing but these ranges and white space. This is read from the source, because the parser
 * may have rearranged the tree.
 */
function holdsOnly(html: string, holder: HtmlElement, parts: SourceRange[]): boolean {
  const inside = holder.position?.inner;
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

function describe(html: string, image: HtmlElement, isInLink: boolean): ParsedImage {
  const { attributes } = image;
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
  let holder = image.parent;
  if (holder?.name === 'a' && holdsOnly(html, holder, [parsed])) {
    Object.assign(parsed, spanOf(holder), { link: holder.attributes, isInsideLink: false });
    holder = holder.parent;
  }
  if (holder?.name !== 'figure') return parsed;

  const [caption] = childrenOf(holder, 'figcaption');
  const captionSpan = caption?.position?.inner;
  const captionHtml = captionSpan ? html.slice(captionSpan.start, captionSpan.end) : '';
  // If the caption has an image, the figure is not made part of this image's range. That second image is replaced
  // separately, and ranges must not overlap.
  if (/<im(?:g|age)\b/i.test(captionHtml)) return parsed;
  if (!holdsOnly(html, holder, captionSpan ? [parsed, spanOf(caption)] : [parsed])) return parsed;
  if (captionSpan) parsed.caption = { attributes: caption.attributes, html: captionHtml };
  return { ...parsed, ...spanOf(holder), figure: holder.attributes };
}

/** Finds every image as a browser would, with its place in the source. No URL or attribute is checked here. */
export function parseImages(html: string): ParsedImage[] {
  if (!/<im(?:g|age)\b/i.test(html)) return [];
  const images: ParsedImage[] = [];
  const nodes = parseHtml(html, {
    entersNoscript: true,
    entersTemplates: true,
    withParents: true,
    withPositions: true,
  });
  // The tree is walked without recursion, because deeply nested HTML would overflow the call stack.
  const waiting: [HtmlNode[], isInLink: boolean][] = [[nodes, false]];
  for (let next; (next = waiting.pop());) {
    const [siblings, isInLink] = next;
    for (const element of siblings.filter(isElement)) {
      if (element.name === 'img') images.push(describe(html, element, isInLink));
      waiting.push([element.children, isInLink || element.name === 'a']);
    }
  }
  return images.sort((a, b) => a.start - b.start);
}
