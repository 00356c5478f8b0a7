import { Plugin } from 'ckeditor5';
import { aroundCommand } from './around-command.js';

/** Makes a new line break a part of the link that it stands in. CKEditor would cut the link in two there. */
export class BreaksInLinks extends Plugin {
  static get pluginName() {
    return 'RteBreaksInLinks' as const;
  }

  afterInit(): void {
    const { document, schema } = this.editor.model;
    aroundCommand(this.editor, 'shiftEnter', (run, writer) => {
      run();
      const lineBreak = document.selection.getFirstPosition()!.nodeBefore;
      if (!lineBreak?.is('element', 'softBreak')) return;
      const { previousSibling, nextSibling } = lineBreak;
      for (const [key, value] of nextSibling?.getAttributes() ?? [])
        if (previousSibling?.getAttribute(key) === value && schema.checkAttribute(lineBreak, key))
          writer.setAttribute(key, value, lineBreak);
    });
  }
}
