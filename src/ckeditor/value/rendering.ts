// Produces the "rendering" that the source merge works on: CKEditor's own HTML for the document, as a tree of blocks.

import type { Editor, Marker, ModelDocumentFragment, ModelElement, ModelNode } from 'ckeditor5';
import { newId } from '../../protocol/ids.js';
import { parseBlocks } from '../../source/html/parse.js';
import { type BlockNode, withChildren } from '../../source/tree.js';
import { copyWith } from '../internals/model.js';
import { onOperation, touchedBy } from '../operations.js';
import { hiddenNodeOf } from './hidden-content.js';
import { type Outline, outlineOf, withNewWords } from './new-words.js';

/** Options for CKEditor's conversion to HTML, which keep its internal ids of list items out of the result. */
export const DATA_OPTIONS = { skipListItemIds: true };

/** Sibling blocks that are converted to HTML together, with the cached result. */
interface Group {
  members: ModelElement[];
  /**
   * Containers within the members, such as quotes and table cells, whose children are converted and cached
   * separately. Typing in such a container then converts only one child.
   */
  containers: ModelElement[];
  /** The members' HTML, with a placeholder for the content of each container. */
  shells: BlockNode[];
  /** The shells with the containers' content filled in. It is cleared when that content changes. */
  nodes?: BlockNode[];
}

/**
 * Splits a container's children into groups. Each block is a group of its own, except that adjacent list items form
 * one group, because they share their `<ul>` or `<ol>`.
 */
function groupsOf(container: ModelElement): ModelElement[][] {
  const groups: ModelElement[][] = [];
  const isListed = (node?: ModelNode) => node?.hasAttribute('listItemId');
  for (const child of container.getChildren() as Iterable<ModelElement>) {
    if (isListed(child) && isListed(groups.at(-1)?.[0])) groups.at(-1)!.push(child);
    else groups.push([child]);
  }
  return groups;
}

/**
 * Keeps the rendering up to date. Forms and frameworks read the value after every keystroke, so only the blocks that
 * changed are converted again, at any depth.
 */
export class Rendering {
  /** For each unchanged block, the group that it was last converted in. */
  readonly #groups = new WeakMap<object, Group>();
  /** The last conversion of each group, by the group's first block. `withNewWords` starts from it. */
  readonly #converted = new WeakMap<object, { outline: Outline; html: string }>();
  /** A random text that stands for a container's content during conversion, followed by the container's index. */
  readonly #placeholder = newId();
  /** The rendering of the whole document, until the next change. */
  #whole: BlockNode | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly stringify: Editor['data']['stringify'],
  ) {
    onOperation(editor.model, (operation) => {
      this.#whole = undefined;
      for (const element of touchedBy(operation)) this.#forget(element);
    });
    editor.model.markers.on('update', (_event, { affectsData }: Marker) => {
      if (affectsData) this.#whole = undefined;
    });
  }

  read(): BlockNode {
    if (this.#whole) return this.#whole;
    const { document, markers } = this.editor.model;
    const root = document.getRoot()!;
    // A plugin's markers that are written into the data can span blocks, so then the document is converted whole.
    return (this.#whole = [...markers].some(({ affectsData }) => affectsData)
      ? parseBlocks(this.stringify(root, DATA_OPTIONS))
      : withChildren({ name: '#root', open: '', close: '' }, this.#childrenOf(root)));
  }

  /** Drops what is cached for an element that is about to change. */
  #forget(element: ModelElement): void {
    let isInside = false;
    const ancestors = element.getAncestors({ includeSelf: true, parentFirst: true }) as ModelElement[];
    for (const ancestor of ancestors) {
      const group = this.#groups.get(ancestor);
      if (!group) continue;
      // Only the innermost group is converted again. The groups around it keep their shells, and are filled again.
      if (isInside) group.nodes = undefined;
      else this.#groups.delete(ancestor);
      isInside = true;
    }
  }

  #childrenOf(container: ModelElement): BlockNode[] {
    const nodes: BlockNode[] = [];
    for (const members of groupsOf(container)) {
      const group = this.#known(members) ?? this.#convert(members);
      for (const node of (group.nodes ??= this.#filled(group.shells, group.containers))) nodes.push(node);
    }
    return nodes;
  }

  /** The cached group for exactly these blocks, if it is still valid. */
  #known(members: ModelElement[]): Group | undefined {
    const group = this.#groups.get(members[0]!);
    const isCurrent =
      group?.members.length === members.length &&
      group.containers.every(({ childCount }) => childCount > 1) &&
      members.every((member, at) => member === group.members[at] && this.#groups.get(member) === group);
    return isCurrent ? group : undefined;
  }

  #convert(members: ModelElement[]): Group {
    const containers: ModelElement[] = [];
    const hidden = hiddenNodeOf(members[0]!);
    const shells = hidden
      ? [hidden]
      : parseBlocks(this.#htmlOf(members[0]!, this.#copyOf(members, containers))).children;
    // The separator between two lists has no HTML.
    if (shells[0]?.name || shells[0]?.html) shells[0].id = members[0];
    else shells.pop();
    const group = { members, containers, shells };
    // The box for invisible content is never cached, because its HTML depends on whether a block follows it.
    if (!hidden) for (const member of members) this.#groups.set(member, group);
    return group;
  }

  #htmlOf(first: ModelElement, content: ModelDocumentFragment): string {
    // The shortcut is unsafe with a page's own plugins, whose markup may depend on the text, as a heading's id can.
    if (this.editor.config.get('rte.hasOwnPlugins')) return this.stringify(content, DATA_OPTIONS);
    const [last, outline] = [this.#converted.get(first), outlineOf(content)];
    const html =
      (last && withNewWords(last.html, last.outline, outline)) ?? this.stringify(content, DATA_OPTIONS);
    this.#converted.set(first, { outline, html });
    return html;
  }

  /**
   * Copies the blocks for conversion, with a placeholder as the content of each container that can be converted
   * separately. Those containers are added to `containers`.
   */
  #copyOf(members: ModelElement[], containers: ModelElement[]): ModelDocumentFragment {
    const { schema } = this.editor.model;
    const keepsSpaces = (element: ModelNode | ModelDocumentFragment) =>
      element.is('element') && JSON.stringify([...element.getAttributes()]).includes('white-space');
    return copyWith(members, (element) => {
      // Children cannot be converted separately if their HTML depends on the container: a cell's only paragraph is
      // written without its tags, and CSS `white-space` changes how spaces are written.
      const isSeparable =
        element.childCount > 1 &&
        /^(?:blockQuote|tableCell|html)/.test(element.name) &&
        [...element.getChildren()].every((child) => child.is('element') && !schema.isInline(child)) &&
        schema.checkChild(element, 'paragraph') &&
        !element.getAncestors({ includeSelf: true }).some(keepsSpaces);
      if (isSeparable) return this.#placeholder + (containers.push(element) - 1);
      // These children are converted with the outer group from now on, so their own cached groups would go stale.
      for (const child of element.getChildren()) this.#groups.delete(child);
      return undefined;
    });
  }

  /** Replaces each placeholder in `nodes` with the rendering of its container's children. */
  #filled(nodes: BlockNode[], containers: ModelElement[]): BlockNode[] {
    return nodes.flatMap((node) => {
      const at = node.html.indexOf(this.#placeholder);
      if (at < 0) return node;
      if (!node.name || node.name === 'p')
        return this.#childrenOf(containers[parseInt(node.html.slice(at + this.#placeholder.length))]!);
      return withChildren(node, this.#filled(node.children, containers));
    });
  }
}
