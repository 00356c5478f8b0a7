import { type ModelPosition, Plugin } from 'ckeditor5';
import { templateTagsIn } from '../../source/html/template-tags.js';
import { textInLines } from './block-text.js';

const FORMATS =
  `bold italic underline strikethrough code subscript superscript link unlink fontColor fontBackgroundColor
  fontFamily fontSize highlight removeFormat`.split(/\s+/);
const BREAKS = ['enter', 'shiftEnter'];

/**
 * Keeps markup out of template tags, where it would break the template. Formatting a part of `{{ name }}` formats all of
 * it, and Enter within it breaks the line after it.
 */
export class WholeTemplateTags extends Plugin {
  static get pluginName() {
    return 'RteWholeTemplateTags' as const;
  }

  afterInit(): void {
    for (const name of [...FORMATS, ...BREAKS]) {
      const command = this.editor.commands.get(name);
      // CKEditor stops a disabled command at the priority `high`, and our wrappers of commands run at 1.
      if (command)
        this.listenTo(command, 'execute', () => this.#moveSelection(BREAKS.includes(name)), { priority: 2 });
    }
  }

  #moveSelection(isBreak: boolean): void {
    const { model } = this.editor;
    const { selection } = model.document;
    if (selection.rangeCount > 1 || (isBreak && !selection.isCollapsed)) return;
    const { start, end } = selection.getFirstRange()!;
    const [from, to] = [this.#tagAround(start)?.[0], this.#tagAround(end)?.[1]];
    if (from ?? to)
      model.change((writer) =>
        writer.setSelection(isBreak ? to! : writer.createRange(from ?? start, to ?? end)),
      );
  }

  #tagAround({ parent, offset }: ModelPosition): [ModelPosition, ModelPosition] | undefined {
    // In code, a line break is only a character, and braces are seldom a template's.
    if (!parent.is('element') || /^(?:codeBlock|htmlPre)$/.test(parent.name)) return undefined;
    const tag = templateTagsIn(textInLines(parent)).find(([from, to]) => from < offset && offset < to);
    const { model } = this.editor;
    return tag && [model.createPositionAt(parent, tag[0]), model.createPositionAt(parent, tag[1])];
  }
}
