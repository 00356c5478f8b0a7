import {
  type ButtonView,
  type Editor,
  IconBulletedList,
  IconCodeBlock,
  IconHorizontalLine,
  IconMagicWand,
  IconNumberedList,
  IconQuote,
  IconTable,
  IconThreeStars,
} from 'ckeditor5';
import { LateFeatures } from '../late-features.js';
import { mediaOf } from '../media/host.js';
import { markdownOf } from '../value/markdown-of.js';
import type { Widgets } from '../widgets/widgets.js';
import type { MenuHost } from './host.js';
import type { SlashItem } from './slash-item.js';

const WIDGET_ICON =
  '<svg viewBox="0 0 20 20"><path fill-rule="evenodd" d="M2 2h7v7H2zm1.5 1.5v4h4v-4zM11 2h7v7h-7zm1.5 1.5v4h4v-4zM2 11h7v7H2zm1.5 1.5v4h4v-4zM13.75 11h1.5v2.75H18v1.5h-2.75V18h-1.5v-2.75H11v-1.5h2.75z"/></svg>';

/** The blocks that the menu can insert. Each label is one of CKEditor's own, so CKEditor translates it. */
const BLOCKS = [
  { command: 'bulletedList', label: 'Bulleted List', icon: IconBulletedList, words: 'ul bullets' },
  { command: 'numberedList', label: 'Numbered List', icon: IconNumberedList, words: 'ol' },
  { command: 'blockQuote', label: 'Block quote', icon: IconQuote, words: 'blockquote' },
  { command: 'insertTable', label: 'Table', icon: IconTable, value: { rows: 3, columns: 3 } },
  { command: 'codeBlock', label: 'Code block', icon: IconCodeBlock },
  { command: 'horizontalLine', label: 'Horizontal line', icon: IconHorizontalLine, words: 'hr divider rule' },
];

const plain = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f\u064b-\u065f]/g, '')
    .toLowerCase();

/**
 * The items in which each word of `query` starts a word of the label or the search terms. A query word that is not in
 * Latin script may match anywhere, because some scripts have no spaces.
 */
export function matching(items: SlashItem[], query: string): SlashItem[] {
  const wanted = plain(query).match(/\S+/g) ?? [];
  return items.filter(({ label, words = '' }) => {
    const text = ` ${plain(`${label} ${words}`)}`;
    return wanted.every((word) => text.includes(/^[\p{sc=Latin}\d]/u.test(word) ? ` ${word}` : word));
  });
}

/** What the slash menu can offer in one editor. */
export class SlashItems {
  readonly #buttons = new Map<string, ButtonView>();

  constructor(
    private readonly editor: Editor,
    private readonly host: MenuHost,
  ) {
    editor.once('destroy', () => this.#buttons.forEach((button) => button.destroy()));
  }

  /** The items that can be used at the caret's current position. */
  list(): SlashItem[] {
    const group = this.editor.t('Insert');
    const ofFormat = markdownOf(this.editor)?.slashItems() ?? this.#widgets();
    const late = this.editor.plugins.get(LateFeatures).slashItems();
    const inserts = [...this.#headings(), ...this.#blocks(), ...this.#images(), ...late, ...ofFormat];
    return [...inserts.map((item) => ({ ...item, group })), ...this.#ai()];
  }

  #headings() {
    const { editor } = this;
    const command = editor.commands.get('heading');
    const options = command?.isEnabled ? (editor.config.get('heading.options') ?? []) : [];
    return options
      .filter(({ model }) => model !== 'paragraph')
      .slice(0, 3)
      .filter(({ model }) => model !== command!.value)
      .map(({ model, title }) => {
        const icon = `H${/\d/.exec(model)?.[0] ?? ''}`;
        const run = () => editor.execute('heading', { value: model });
        return { label: editor.t(title), icon, words: `${title} ${icon}`, edits: true as const, run };
      });
  }

  #blocks() {
    const { editor } = this;
    return BLOCKS.filter(({ command }) => {
      const found = editor.commands.get(command);
      // These commands toggle, so a command whose block type is already applied is not offered.
      return found?.isEnabled && !found.value;
    }).map(({ command, label, icon, words = '', value }) => ({
      label: editor.t(label),
      icon,
      words: `${label} ${words}`,
      edits: true as const,
      run: () => void editor.execute(command, value),
    }));
  }

  /** The image items press the toolbar's own buttons, which open the right dialogs. */
  #images() {
    const { componentFactory } = this.editor.ui;
    const hasLibrary = !!mediaOf(this.editor).host.element.imageProvider?.pick;
    return [...(hasLibrary ? ['pickImage'] : []), 'uploadImage', 'insertImageViaUrl']
      .filter((name) => componentFactory.has(name))
      .flatMap((name) => {
        const button = this.#buttons.get(name) ?? (componentFactory.create(name) as ButtonView);
        if (!button.isRendered) button.render();
        this.#buttons.set(name, button);
        const run = () => void button.fire('execute');
        const words = `${this.editor.t('Image')} image picture photo`;
        return button.isEnabled ? { label: button.label!, icon: button.icon!, words, run } : [];
      });
  }

  #widgets() {
    return mediaOf(this.editor).host.element.widgets.map(({ name, title }) => ({
      label: title ?? name,
      icon: WIDGET_ICON,
      words: `${name} ${name.replace(/[-_]/g, ' ')} widget`,
      edits: true as const,
      run: () => (this.editor.plugins.get('RteWidgets') as Widgets).insert(name, {}),
    }));
  }

  #ai(): SlashItem[] {
    const { ai, t } = this.host;
    if (!ai) return [];
    const group = ai.label();
    const item = (label: string, id: string, run: () => void, icon = IconThreeStars) => ({
      group,
      label,
      icon,
      words: `${id} ${group} ai`,
      run,
    });
    return [
      item(t('writeTitle'), 'write', () => ai.write(), IconMagicWand),
      item(t('askAiOpen'), 'ask', () => ai.choose()),
      ...ai.actions().map((action) => item(action.title, action.id, () => ai.choose(action))),
    ];
  }
}
