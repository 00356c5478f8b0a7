// Reduces a tree to what the policy allows in a reply. It needs no DOM, so it gives the same result in Node and in a page.
import { cleanMathml } from './clean-mathml.js';
import { MARKDOWN_BOX, REPLY } from './policy/outside-content.js';
import { type HtmlNode, isElement, wordsIn } from './tree.js';

/** Decides by its source whether an image is kept, replaced by its alt text, or removed. */
export type ImageRule = (source: string) => 'image' | 'alt' | 'nothing';

/** Whether a node is one of the blocks that a reply may have. */
export const isBlockNode = (node: HtmlNode) => isElement(node) && REPLY.blockTags.includes(node.name);

/** Keeps the plain, semantic markup: nothing that runs script, and no image that `imageRule` refuses. */
export function cleanNodes(nodes: HtmlNode[], imageRule: ImageRule, parent = ''): HtmlNode[] {
  return nodes.flatMap((node): HtmlNode[] => {
    if (!isElement(node)) return [node];
    const { name } = node;
    if (name === 'math') return [cleanMathml(node)];
    if (REPLY.droppedTags.includes(name)) return [];
    const { [MARKDOWN_BOX.kind]: kind, [MARKDOWN_BOX.source]: source } = node.attributes;
    if (name === 'span' && MARKDOWN_BOX.isAllowed(kind, source))
      return [
        { name, attributes: { [MARKDOWN_BOX.kind]: kind!, [MARKDOWN_BOX.source]: source! }, children: [] },
      ];
    const attributes = Object.fromEntries(
      Object.entries(node.attributes).filter(([key, value]) => REPLY.attributes.get(key)?.(value, name)),
    );
    const fate = name === 'img' ? imageRule(attributes.src ?? '') : 'image';
    if (fate !== 'image') return fate === 'alt' ? [attributes.alt ?? ''] : [];
    if (name === 'code' && parent === 'pre')
      return [{ name, attributes, children: [wordsIn(node).replace(/\n$/, '')] }];
    const children = cleanNodes(node.children, imageRule, name);
    if (REPLY.wrapperTags.includes(name))
      return children.some(isBlockNode) ? children : [{ name: 'p', attributes: {}, children }];
    const isKept = isBlockNode(node) || REPLY.inlineTags.includes(name);
    return isKept ? [{ name: REPLY.renamedTags.get(name) ?? name, attributes, children }] : children;
  });
}
