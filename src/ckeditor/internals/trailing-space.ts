import type { Editor, ViewNode } from 'ckeditor5';

interface SpaceRules {
  _processDomInlineNodes(parent: Node | null, nodes: ViewNode[], options: unknown): void;
  _isBlockDomElement(node: Node): boolean;
  _isPreFormatted(node: ViewNode): boolean;
}

/**
 * Drops all white space at the end of a block when HTML is loaded, as a browser does. CKEditor trims only the last text
 * node, so in `<b>a </b> ` it keeps a space that no browser shows, and later writes it as `&nbsp;`. It has no hook that
 * runs before white space is read.
 */
export function trimTrailingSpace({ data }: Editor): void {
  // Unless `<hr>` counts as a block, the text before it and the text after it are read as one line.
  data.htmlProcessor.domConverter.blockElements.push('hr');
  const rules = data.htmlProcessor.domConverter as unknown as SpaceRules;
  const process = rules._processDomInlineNodes.bind(rules);
  const isSpace = (node?: ViewNode) =>
    node?.is('$text') && !/[^\t\n\r ]/.test(node.data) && !rules._isPreFormatted(node);
  rules._processDomInlineNodes = (parent, nodes, options) => {
    const endsBlock = !parent || parent instanceof DocumentFragment || rules._isBlockDomElement(parent);
    while (endsBlock && nodes.at(-2)?.is('$text') && isSpace(nodes.at(-1))) nodes.pop()!._remove();
    process(parent, nodes, options);
  };
}
