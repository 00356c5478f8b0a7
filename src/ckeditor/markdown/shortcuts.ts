// The Markdown that can be typed, beyond what CKEditor's autoformat knows.

import { Autoformat, Plugin, type ViewDocumentEnterEvent, inlineAutoformatEditing } from 'ckeditor5';

const LOCK = 'rte-markdown-fence';
const FENCE = /^``` ?([\w+#.-]*) ?$/;
/** A bracket after a word, as in `list[0](x)`, is code, and one after `!` or `\` starts no link. */
const LINK = /(?<![\w!\\\])])\[([^[\]]+)\]\(((?:[^\s()]|\([^\s()]*\))+)\)$/;
const OTHER_SCHEME = /^(?!https?:|mailto:|tel:)[^/?#]*:/i;

export class MarkdownShortcuts extends Plugin {
  static get pluginName() {
    return 'RteMarkdownShortcuts' as const;
  }

  afterInit(): void {
    const { plugins, commands } = this.editor;
    if (!plugins.has(Autoformat)) return;
    if (commands.get('codeBlock')) this.#fences(plugins.get(Autoformat));
    if (commands.get('link')) this.#links(plugins.get(Autoformat));
  }

  /** The language, which may be empty, if the caret ends a paragraph that is only an opening fence. */
  #typedLanguage(): string | undefined {
    const { isCollapsed, focus } = this.editor.model.document.selection;
    if (!isCollapsed || !focus?.isAtEnd || !focus.parent.is('element', 'paragraph')) return undefined;
    const text = focus.nodeBefore;
    const isAlone = text?.is('$text') && !text.previousSibling && !text.hasAttribute('code');
    return isAlone ? FENCE.exec(text.data)?.[1] : undefined;
  }

  #fences(autoformat: Autoformat): void {
    const { editor } = this;
    const { model } = editor;
    // CKEditor would make the block at the third backtick, before the language is typed.
    this.listenTo(
      model.document,
      'change:data',
      () => {
        if (this.#typedLanguage() === undefined) autoformat.clearForceDisabled(LOCK);
        else autoformat.forceDisabled(LOCK);
      },
      { priority: 'high' },
    );
    this.listenTo<ViewDocumentEnterEvent>(
      editor.editing.view.document,
      'enter',
      (event, data) => {
        const language = this.#typedLanguage();
        if (language === undefined || data.isSoft || !editor.commands.get('codeBlock')!.isEnabled) return;
        data.preventDefault();
        event.stop();
        model.change((writer) => {
          writer.remove(model.document.selection.focus!.nodeBefore!);
          editor.execute('codeBlock', language ? { language } : {});
        });
        editor.plugins.get('Delete').requestUndoOnBackspace();
      },
      { priority: 'high' },
    );
  }

  #links(autoformat: Autoformat): void {
    const { editor } = this;
    let address = '';
    const find = (text: string) => {
      const match = text.endsWith(')') ? LINK.exec(text) : null;
      if (!match || OTHER_SCHEME.test(match[2]!)) return { remove: [], format: [] };
      address = match[2]!;
      const [from, to] = [match.index + 1, match.index + 1 + match[1]!.length];
      return {
        remove: [
          [match.index, from],
          [to, text.length],
        ],
        format: [[from, to]],
      };
    };
    inlineAutoformatEditing(editor, autoformat, find, (writer, ranges) => {
      if (!editor.commands.get('link')!.isEnabled) return false;
      for (const range of editor.model.schema.getValidRanges(ranges, 'linkHref'))
        writer.setAttribute('linkHref', address, range);
      writer.removeSelectionAttribute('linkHref');
      return true;
    });
  }
}
