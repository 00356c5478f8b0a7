import { Autoformat, type Batch, Plugin } from 'ckeditor5';

const LOCK = 'rte-strict-autoformat';

/** Text before the caret that CKEditor would format, although the writer means it literally. */
const LITERAL_ENDINGS = [
  // As in Markdown, a space on the inner side of a delimiter makes it plain text: `2 * 3 *`, `*.js and *`.
  /([*_~])(?:\s[^*_~]*|[^*_~]*\s)\1{1,2}$/,
  // Backticks that stand for apostrophes: "it`s what she`".
  /\p{Script=Latin}`[^`]*\s[^`]*`$/u,
  // Within a template tag that is still open: `{{ a*b*`.
  /(?:\{[{%]|<%)(?:(?![}%]\}|%>).)*$/,
  // A merge tag of Mailchimp: `*|NAME|*`.
  /\*\|[^*]*\|\*$/,
  // A year that ends a sentence, or a number before a bar, starts no list.
  /^(?:\d{4,}[.)]|\d+\|)\s$/,
];
/** Every shortcut ends in one of these characters, so other keys need no closer look. */
const LAST_CHARACTER = /[*_~`\s]$/;

/** Keeps CKEditor's Markdown shortcuts from firing on arithmetic and the like, and on edits that nobody typed. */
export class StrictAutoformat extends Plugin {
  static get pluginName() {
    return 'RteStrictAutoformat' as const;
  }

  init(): void {
    const { model, plugins } = this.editor;
    if (!plugins.has(Autoformat)) return;
    const autoformat = plugins.get(Autoformat);
    this.listenTo(
      model.document,
      'change:data',
      (_event, batch: Batch) => {
        if (batch.isTyping && !this.#isLiteral()) autoformat.clearForceDisabled(LOCK);
        else autoformat.forceDisabled(LOCK);
      },
      { priority: 'high' },
    );
  }

  #isLiteral(): boolean {
    const { model } = this.editor;
    const caret = model.document.selection.focus!;
    const before = model.createRange(model.createPositionAt(caret.parent, 0), caret);
    const text = Array.from(before.getItems(), (item) => (item.is('$textProxy') ? item.data : '\n')).join('');
    return LAST_CHARACTER.test(text.slice(-1)) && LITERAL_ENDINGS.some((ending) => ending.test(text));
  }
}
