// The editing of footnotes. This folder loads when a document first has a note, or the writer asks for one.

import { Plugin } from 'ckeditor5';
import { NoteCaret } from './caret.js';
import { NoteClipboard } from './clipboard.js';
import { InsertNote } from './command.js';
import { NoteKeeper } from './keeper.js';
import { NoteKeys } from './keys.js';
import { NoteView } from './view.js';

class NoteCommands extends Plugin {
  init(): void {
    this.editor.commands.add('footnote', new InsertNote(this.editor));
  }
}

/** A paste must have brought its notes before the keeper looks for marks that have none. */
export const NOTE_PLUGINS = [NoteClipboard, NoteKeeper, NoteCaret, NoteKeys, NoteView, NoteCommands];
