// A WordPress block that has nothing to show, such as `<!-- wp:latest-posts /-->`, is a labelled box in the editor. The
// writer can select, move and delete it, and cannot join paragraphs across it or delete it unseen.

import type { Editor } from 'ckeditor5';
import { BOX, decode } from '../../source/wordpress/marks.js';
import { mediaOf } from '../media/host.js';
import { labelledBox } from '../value/hidden-content.js';

export const BLOCK_BOX = 'rteBlockBox';
/** The blocks whose names do not read as their titles in WordPress. */
const TITLES = new Map(
  Object.entries({ block: 'Pattern', html: 'HTML', nextpage: 'Page break', rss: 'RSS' }),
);

/** `Latest posts` for `<!-- wp:latest-posts /-->`, and `More` for `<!--more-->`. */
function titleOf(source: string): string {
  const name = /^<!--\s*(?:wp:(?:[\w-]+\/(?=\w))?)?(\w+(?:-\w+)*)/.exec(source)?.[1] ?? '';
  return TITLES.get(name) ?? name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, ' ');
}

export function defineBoxes(editor: Editor): void {
  const { model, conversion } = editor;
  const note = mediaOf(editor).t('hiddenContent');
  model.schema.register(BLOCK_BOX, { inheritAllFrom: '$blockObject', allowAttributes: 'source' });
  conversion.for('upcast').elementToElement({
    view: (element) =>
      element.name === 'div' && element.hasAttribute(BOX) && element.isEmpty
        ? { name: true, attributes: [BOX] }
        : null,
    model: (element, { writer }) => writer.createElement(BLOCK_BOX, { source: element.getAttribute(BOX) }),
    converterPriority: 'high',
  });
  conversion.for('dataDowncast').elementToElement({
    model: { name: BLOCK_BOX, attributes: ['source'] },
    view: (box, { writer }) =>
      writer.createRawElement('div', { [BOX]: box.getAttribute('source') as string }),
  });
  conversion.for('editingDowncast').elementToElement({
    model: { name: BLOCK_BOX, attributes: ['source'] },
    view: (box, { writer }) =>
      labelledBox(writer, titleOf(decode(box.getAttribute('source') as string)), note),
  });
}
