import type { ModelElement } from 'ckeditor5';

/** The text of a block, with a newline for each line break or inline object, so that its offsets are the model's. */
export const textInLines = (block: ModelElement) =>
  Array.from(block.getChildren(), (child) => (child.is('$text') ? child.data : '\n')).join('');
