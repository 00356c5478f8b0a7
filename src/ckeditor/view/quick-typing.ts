import type { Editor } from 'ckeditor5';
import { placeBadgeAtRest } from '../internals/badge.js';
import { skipFarBlocks } from './far-blocks.js';

export function keepTypingQuick(editor: Editor): void {
  placeBadgeAtRest(editor);
  skipFarBlocks(editor);
}
