import { type Editor, EmitterMixin, type ModelElement, type ViewDocumentKeyDownEvent } from 'ckeditor5';
import { readable, textOf } from '../../edits/document/block.js';
import { blockKindOf, runsIn } from '../../edits/document/block-reader.js';
import type { GreyText, GreyTextListener } from '../../edits/open-document.js';
import type { Translate } from '../../i18n/index.js';
import { asTree } from '../model-tree.js';
import { adoptLateStyles } from '../styles.js';
import styles from './grey-text.css';

const ATTRIBUTE = 'data-rte-completion';
const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta'];

const wordsIn = (element: ModelElement) => readable(textOf(runsIn(asTree(element))));

export function openGreyText(editor: Editor, t: Translate, listener: GreyTextListener): GreyText {
  const { model, editing } = editor;
  const { selection } = model.document;
  const page = editing.view.document;
  const events = new (EmitterMixin())();
  let shown: { text: string; element: HTMLElement } | undefined;
  adoptLateStyles(editor.ui.getEditableElement()!, styles);

  const cancel = () => {
    shown?.element.removeAttribute(ATTRIBUTE);
    shown = undefined;
    listener.cancelled();
  };
  const take = (text: string) => {
    // The completion takes the formatting at the caret, but does not extend a link that ends there.
    const attributes = [...selection.getAttributes()].filter(([name]) => !/^(?:link|htmlA$)/.test(name));
    model.enqueueChange(model.createBatch(), (writer) =>
      model.insertContent(writer.createText(text, attributes)),
    );
    editing.view.scrollToTheSelection();
  };

  events.listenTo<ViewDocumentKeyDownEvent>(
    page,
    'keydown',
    (event, data) => {
      const { key, shiftKey, ctrlKey, altKey, metaKey } = data.domEvent;
      if (MODIFIERS.includes(key)) return;
      const text = shown?.text;
      cancel();
      if (!text || key !== 'Tab' || shiftKey || ctrlKey || altKey || metaKey) return;
      data.preventDefault();
      data.stopPropagation();
      event.stop();
      take(text);
    },
    { priority: 'highest' },
  );
  events.listenTo(model.document, 'change:data', cancel);
  events.listenTo(selection, 'change:range', cancel);
  events.listenTo(editor, 'change:isReadOnly', cancel);
  events.listenTo(page, 'blur', cancel);
  events.listenTo(page, 'change:isComposing', () => (page.isComposing ? cancel() : listener.typed()));
  // `typed()` starts the timer for the next completion. It is called in a microtask, because the command may run inside
  // a larger model change, whose end would cancel that timer.
  events.listenTo(editor.commands.get('insertText')!, 'execute', () =>
    queueMicrotask(() => listener.typed()),
  );

  return {
    lead(length) {
      const block = selection.focus!.parent as ModelElement;
      const isAtEnd = selection.isCollapsed && selection.focus!.isAtEnd;
      if (!isAtEnd || !page.isFocused || page.isComposing || editor.isReadOnly) return undefined;
      if (blockKindOf(asTree(block)) === 'code' || selection.hasAttribute('code')) return undefined;
      let text = wordsIn(block);
      // A block that starts with a slash gets no completion, because the slash menu also uses Tab. Nor does an empty
      // line.
      if (!text.trim() || /^[/／]|\n\s*$/.test(text)) return undefined;
      let before = block.previousSibling;
      for (; text.length < length && before?.is('element'); before = before.previousSibling) {
        if (!model.schema.checkChild(before, '$text')) break;
        text = `${wordsIn(before)}\n\n${text}`;
      }
      return text.slice(-length).replace(/^[\udc00-\udfff]|^\s+/, '');
    },
    show(text) {
      const block = editing.mapper.toViewElement(selection.focus!.parent as ModelElement);
      const element = block && editing.view.domConverter.mapViewToDom(block);
      if (!element) return;
      // The attribute is set on the DOM and not through CKEditor's view, so that removing it on the next key needs no
      // second render.
      element.setAttribute(ATTRIBUTE, text);
      shown = { text, element };
      editor.ui.ariaLiveAnnouncer.announce(t('completion', { text: text.trim() }));
    },
    close() {
      cancel();
      events.stopListening();
    },
  };
}
