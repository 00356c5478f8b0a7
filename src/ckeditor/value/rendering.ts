import type { Editor, Marker, ModelDocumentFragment, ModelElement, ModelNode } from 'ckeditor5';
import { newId } from '../../protocol/ids.js';
import { type Part, parseParts, withChildren } from '../../source/parts.js';
import { copyWith } from '../internals/model.js';
import { onOperation, touchedBy } from '../operations.js';
import { hiddenPartOf } from './hidden-content.js';
import { type Outline, outlineOf, withNewWords } from './new-words.js';

export const DATA_OPTIONS = { skipListItemIds: true };

interface Group {
  members: ModelElement[];
  /** The containers whose children are rendered on their own, and left out of `shells`. */
  hollows: ModelElement[];
  shells: Part[];
  parts?: Part[];
}

/** Blocks convert independently, except that the items of a list share their `<ul>`. */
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
 * CKEditor's HTML as a tree. Forms and frameworks read the value after every keystroke, so only the blocks that
 * changed are converted again, at any depth.
 */
export class Rendering {
  /** For each unchanged block, the group that it was last converted in. */
  readonly #groups = new WeakMap<object, Group>();
  /** For the first block of each group, its last conversion. */
  readonly #converted = new WeakMap<object, { outline: Outline; html: string }>();
  readonly #placeholder = newId();
  #whole: Part | undefined;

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

  read(): Part {
    if (this.#whole) return this.#whole;
    const { document, markers } = this.editor.model;
    const root = document.getRoot()!;
    // A plugin's markers that are part of the data do not belong to any one block.
    return (this.#whole = [...markers].some(({ affectsData }) => affectsData)
      ? parseParts(this.stringify(root, DATA_OPTIONS))
      : withChildren({ name: '#root', open: '', close: '' }, this.#childrenOf(root)));
  }

  #forget(element: ModelElement): void {
    let isInside = false;
    const ancestors = element.getAncestors({ includeSelf: true, parentFirst: true }) as ModelElement[];
    for (const ancestor of ancestors) {
      const group = this.#groups.get(ancestor);
      if (!group) continue;
      // Around the nearest group, the tags stay as they are.
      if (isInside) group.parts = undefined;
      else this.#groups.delete(ancestor);
      isInside = true;
    }
  }

  #childrenOf(container: ModelElement): Part[] {
    const parts: Part[] = [];
    for (const members of groupsOf(container)) {
      const group = this.#known(members) ?? this.#convert(members);
      for (const part of (group.parts ??= this.#filled(group.shells, group.hollows))) parts.push(part);
    }
    return parts;
  }

  #known(members: ModelElement[]): Group | undefined {
    const group = this.#groups.get(members[0]!);
    const isCurrent =
      group?.members.length === members.length &&
      group.hollows.every(({ childCount }) => childCount > 1) &&
      members.every((member, at) => member === group.members[at] && this.#groups.get(member) === group);
    return isCurrent ? group : undefined;
  }

  #convert(members: ModelElement[]): Group {
    const hollows: ModelElement[] = [];
    const hidden = hiddenPartOf(members[0]!);
    const shells = hidden
      ? [hidden]
      : parseParts(this.#htmlOf(members[0]!, this.#copyOf(members, hollows))).children;
    shells[0]!.id = members[0];
    const group = { members, hollows, shells };
    // The box's HTML depends on what follows it.
    if (!hidden) for (const member of members) this.#groups.set(member, group);
    return group;
  }

  #htmlOf(first: ModelElement, content: ModelDocumentFragment): string {
    // What a page's plugin writes may depend on the words, such as the id of a heading.
    if (this.editor.config.get('rte.hasOwnPlugins')) return this.stringify(content, DATA_OPTIONS);
    const [last, outline] = [this.#converted.get(first), outlineOf(content)];
    const html =
      (last && withNewWords(last.html, last.outline, outline)) ?? this.stringify(content, DATA_OPTIONS);
    this.#converted.set(first, { outline, html });
    return html;
  }

  #copyOf(members: ModelElement[], hollows: ModelElement[]): ModelDocumentFragment {
    const { schema } = this.editor.model;
    const keepsSpaces = (element: ModelNode | ModelDocumentFragment) =>
      element.is('element') && JSON.stringify([...element.getAttributes()]).includes('white-space');
    return copyWith(members, (element) => {
      // A lone paragraph in a cell is written without its tags, and CSS can change how spaces are written.
      const isHollow =
        element.childCount > 1 &&
        /^(?:blockQuote|tableCell|html)/.test(element.name) &&
        [...element.getChildren()].every((child) => child.is('element') && !schema.isInline(child)) &&
        schema.checkChild(element, 'paragraph') &&
        !element.getAncestors({ includeSelf: true }).some(keepsSpaces);
      if (isHollow) return this.#placeholder + (hollows.push(element) - 1);
      // It is converted with its group from now on, so what its children remember would go stale.
      for (const child of element.getChildren()) this.#groups.delete(child);
      return undefined;
    });
  }

  #filled(parts: Part[], hollows: ModelElement[]): Part[] {
    return parts.flatMap((part) => {
      const at = part.html.indexOf(this.#placeholder);
      if (at < 0) return part;
      if (!part.name || part.name === 'p')
        return this.#childrenOf(hollows[parseInt(part.html.slice(at + this.#placeholder.length))]!);
      return withChildren(part, this.#filled(part.children, hollows));
    });
  }
}
