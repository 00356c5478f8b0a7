import { all, until } from '../support/editor.js';

/** An editor's `Review`, which it hands to its panels. */
export async function reviewOf(element) {
  await until(() => all(element, '.ck-editor__editable')[0]);
  let review;
  const callback = (link) => (review = link.review);
  const request = new Event('context-request', { bubbles: true, composed: true });
  const child = element.appendChild(document.createElement('span'));
  child.dispatchEvent(
    Object.assign(request, { context: Symbol.for('rte-ai-editor/link'), contextTarget: child, callback }),
  );
  child.remove();
  return review;
}

/** The text that an editor shows, with `¶` between blocks and the selection in brackets, or `|` at the caret. */
export function screenOf({ editor: { model } }) {
  const { start, end, isCollapsed } = model.document.selection.getFirstRange();
  const blocks = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(
    (item) => item.is('element') && model.schema.checkChild(item, '$text'),
  );
  const textOf = (block) => {
    let text = Array.from(block.getChildren(), (child) => child.data ?? '▣').join('');
    for (const [{ parent, offset }, sign] of isCollapsed
      ? [[end, '|']]
      : [
          [end, ']'],
          [start, '['],
        ])
      if (parent === block) text = text.slice(0, offset) + sign + text.slice(offset);
    return text;
  };
  return blocks.map(textOf).join('¶').replaceAll('\u00a0', ' ');
}

/** Takes in a colleague's edit of the value. */
export const remoteEdit = (element, old, next) =>
  element.mergeValue(element.value.replace(old, next), { base: element.value });

export const cardsOf = ({ review }) =>
  review.getSuggestions('all').map(({ text, status }) => `${text} (${status})`);
