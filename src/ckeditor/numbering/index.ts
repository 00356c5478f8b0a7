// Numbered headings and clauses, cross-references and the table of contents in the editor. This folder loads on demand,
// except for `features.ts`.

import { Plugin } from 'ckeditor5';
import { ClausesCommand, ContentsCommand, NumberedHeadingsCommand } from './commands.js';
import { CrossReferenceCommand } from './cross-reference.js';
import { adaptKeys, adaptListCommands } from './keys.js';
import { addNavigation } from './navigation.js';
import { Renumbering } from './renumbering.js';
import { ShownNumbers } from './shown-numbers.js';

class NumberingControls extends Plugin {
  static get pluginName() {
    return 'RteNumberingControls' as const;
  }

  init(): void {
    const { editor } = this;
    editor.commands.add('contents', new ContentsCommand(editor));
    editor.commands.add('numberedHeadings', new NumberedHeadingsCommand(editor));
    editor.commands.add('clauses', new ClausesCommand(editor));
    editor.commands.add('crossReference', new CrossReferenceCommand(editor));
    adaptKeys(editor);
    adaptListCommands(editor);
    addNavigation(editor);
  }
}

export const NUMBERING_PLUGINS = [Renumbering, ShownNumbers, NumberingControls];
