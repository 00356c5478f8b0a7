import { Plugin, type UpcastElementEvent, ViewUpcastWriter } from 'ckeditor5';

/** An element that exists only during loading, and stands between a `<pre>` and its `<code>`. */
const SHIELD = 'rte-inline-code';

/**
 * Reads a `<pre>` that has more than one `<code>`, as in `<pre>LISTEN <code>channel</code></pre>`, as preformatted text.
 * CKEditor would make a code block of the first `<code>`, and drop all the text around it.
 */
export class MixedPreformatted extends Plugin {
  static get pluginName() {
    return 'RteMixedPreformatted' as const;
  }

  init(): void {
    const { upcastDispatcher } = this.editor.data;
    upcastDispatcher.on<UpcastElementEvent>(
      'element:pre',
      (_event, { viewItem: pre }) => {
        const content = [...pre.getChildren()].filter((child) =>
          child.is('$text')
            ? child.data.trim()
            : child.is('element', 'code') || (child.is('element') && child.childCount > 0),
        );
        if (content.length < 2) return;
        const writer = new ViewUpcastWriter(pre.document);
        for (const code of content.filter((child) => child.is('element', 'code'))) {
          const shield = writer.createElement(SHIELD);
          writer.replace(code, shield);
          writer.appendChild(code, shield);
        }
      },
      { priority: 'highest' },
    );
    upcastDispatcher.on<UpcastElementEvent>(
      `element:${SHIELD}`,
      (event, data, api) => {
        Object.assign(data, api.convertChildren(data.viewItem, data.modelCursor));
        event.stop();
      },
      { priority: 'highest' },
    );
  }
}
