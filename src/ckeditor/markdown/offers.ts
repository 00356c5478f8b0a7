// A Markdown editor offers only what Markdown can hold.

import { type Editor, type EditorConfig, Plugin, type PluginConstructor } from 'ckeditor5';
import { ALERT, FOOTNOTE, INFO, TASK } from '../../source/markdown/attributes.js';
import { TABLE_MENUS } from './tables.js';

const names = (list: string) => list.split(/\s+/);

const LACKED_PLUGINS =
  names(`FontBackgroundColorEditing FontColorEditing ImageCaption ImageResize ImageStyle IndentBlock
  RteBlockDirection RteContentsElement RteDefinitionLists RteImageProperties RteRubyText Subscript Superscript TableCaption Underline`);
const LACKED_ITEMS =
  names(`underline subscript superscript fontColor fontBackgroundColor contents numberedHeadings clauses
  crossReference`);
/** Commands for what Markdown lacks, which come with plugins that it needs. */
const LACKED_COMMANDS = /^(?:mergeTableCell|splitTableCell|setTable\w+Header|imageTypeBlock|toggleImageType)/;

/** What stands in a preset in place of an item. Alignment is in the table's own toolbar, since only columns have one. */
const IN_PRESETS: Partial<Record<string, string[]>> = {
  numberedList: ['numberedList', 'todoList'],
  blockQuote: ['blockQuote', 'alert'],
  alignment: [],
};

export const isFeatureOfMarkdown = (plugin: PluginConstructor<Editor>) =>
  !LACKED_PLUGINS.includes(plugin.pluginName ?? '');

export const MARKDOWN_CONFIG: EditorConfig = {
  alignment: { options: ['left', 'center', 'right'] },
  htmlSupport: {
    allow: [
      { name: 'li', attributes: [TASK] },
      { name: 'blockquote', attributes: [ALERT] },
      { name: 'pre', attributes: [INFO] },
      { name: 'div', attributes: [FOOTNOTE] },
      { name: /^(?:a|img)$/, attributes: ['title'] },
    ],
    allowEmpty: [],
  },
  image: { insert: { type: 'inline' }, toolbar: ['imageTextAlternative', 'linkImage'] },
  list: { properties: { styles: false, startIndex: true, reversed: false } },
  table: {
    contentToolbar: [
      ...Object.keys(TABLE_MENUS),
      '|',
      'alignment:left',
      'alignment:center',
      'alignment:right',
    ],
    defaultHeadings: { rows: 1 },
  },
};

export class MarkdownOffers extends Plugin {
  static get pluginName() {
    return 'RteMarkdownOffers' as const;
  }

  init(): void {
    const { editor } = this;
    // Some plugins add their commands only in `afterInit()`.
    editor.once('ready', () => {
      for (const [name, command] of editor.commands)
        if (LACKED_COMMANDS.test(name)) command.forceDisabled('rte-markdown');
    });
  }

  lacks(item: string): boolean {
    return LACKED_ITEMS.includes(item);
  }

  presetFrom(items: string[]): string[] {
    return items.flatMap((item) => IN_PRESETS[item] ?? item);
  }
}
