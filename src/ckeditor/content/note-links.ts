// A footnote's mark is one object in the text, so that neither typing nor a model can change its number or its target.
// This is all that an editor knows of footnotes until a document has one. The rest is in `ckeditor/notes`.

import {
  type Batch,
  type ModelDocumentFragment,
  type ModelElement,
  type ModelItem,
  Plugin,
  type UpcastElementEvent,
  type ViewElement,
  toWidget,
} from 'ckeditor5';
import {
  MARKUP,
  NOTE_LINK,
  isSection,
  labelOfNote,
  markupOf,
  targetOfMark,
} from '../../edits/document/notes.js';
import { noteLinkOf } from '../../html/note-links.js';
import { wordsIn } from '../../html/tree.js';
import { mediaOf } from '../media/host.js';
import { treeOf, viewOf } from '../paste/view-tree.js';

export interface PastedNotes {
  /** All that was pasted at the caret. */
  content: Set<ModelItem>;
  /** The sections, or the Markdown notes, that came with it. They are not in the document yet. */
  holders: ModelElement[];
}

export class NoteLinks extends Plugin {
  /** The edits in which a note stays although it loses its mark. */
  readonly sparingEdits = new WeakSet<Batch>();
  /** Puts pasted notes into the document. A document that has notes already needs more than this. */
  takePasted = ({ holders }: PastedNotes): void => {
    const { model } = this.editor;
    for (const holder of holders) model.change((writer) => writer.append(holder, model.document.getRoot()!));
  };

  static get pluginName() {
    return 'RteNoteLinks' as const;
  }

  init(): void {
    this.#define();
    this.#keepPastedNotesApart();
  }

  /** The notes of pasted marks belong below the text, and not at the caret. */
  #keepPastedNotesApart(): void {
    const { model } = this.editor;
    let pasted: PastedNotes | undefined;
    const takeOut = (_event: unknown, [fragment]: [ModelDocumentFragment | ModelItem]) => {
      if (!fragment.is('documentFragment')) return;
      const holders = ([...fragment.getChildren()] as ModelElement[]).filter(
        (each) => isSection(each) || labelOfNote(each),
      );
      const content = new Set(holders.length ? model.createRangeIn(fragment).getItems() : []);
      if (![...content].some((item) => item.is('element') && targetOfMark(item))) return;
      model.change((writer) => holders.forEach((holder) => writer.remove(holder)));
      pasted = { content, holders };
    };
    const putBack = () => {
      const notes = pasted;
      pasted = undefined;
      if (notes) this.takePasted(notes);
    };
    this.listenTo(model, 'insertContent', takeOut, { priority: 'highest' });
    this.listenTo(model, 'insertContent', putBack, { priority: 'lowest' });
  }

  #define(): void {
    const { model, conversion, data } = this.editor;
    model.schema.register(NOTE_LINK, { inheritAllFrom: '$inlineObject', allowAttributes: MARKUP });
    // A link cannot be inside another.
    model.schema.addAttributeCheck(({ last }, key) =>
      last.name === NOTE_LINK && /^(?:link|htmlA$)/.test(key) ? false : undefined,
    );
    for (const tag of ['a', 'sup'])
      data.upcastDispatcher.on<UpcastElementEvent>(
        `element:${tag}`,
        (event, conversion, { writer, safeInsert, updateConversionResult, consumable }) => {
          const { viewItem, modelCursor } = conversion;
          const anchor = tag === 'a' ? viewItem : viewItem.getChild(0);
          if (!anchor?.is('element') || !anchor.getAttribute('href')?.startsWith('#')) return;
          const markup = treeOf(viewItem);
          const link = noteLinkOf(markup) && writer.createElement(NOTE_LINK, { [MARKUP]: [markup] });
          if (!link || !safeInsert(link, modelCursor)) return;
          consumable.consume(viewItem, { name: true });
          updateConversionResult(link, conversion);
          event.stop();
        },
        { priority: 'highest' },
      );
    conversion.for('dataDowncast').elementToElement({
      model: { name: NOTE_LINK, attributes: MARKUP },
      view: (link, { writer }) => {
        const view = viewOf(markupOf(link), writer) as ViewElement;
        writer.setCustomProperty(NOTE_LINK, true, view);
        return view;
      },
    });
    // CKEditor would otherwise take the link for a block, and write the spaces beside it as no-break spaces.
    data.htmlProcessor.domConverter.registerInlineObjectMatcher((element: ViewElement) =>
      element.getCustomProperty?.(NOTE_LINK) ? { name: true } : null,
    );
    conversion.for('editingDowncast').elementToElement({
      model: { name: NOTE_LINK, attributes: MARKUP },
      view: (link, { writer }) => {
        const [text, isMark] = [wordsIn(markupOf(link)), !!targetOfMark(link)];
        const label = writer.createRawElement('span', {}, (dom) => (dom.textContent = text));
        const view = isMark
          ? writer.createContainerElement('sup', { class: 'rte-note-mark', role: 'doc-noteref' }, label)
          : writer.createContainerElement(
              'span',
              { class: 'rte-note-backlink', 'aria-hidden': 'true' },
              label,
            );
        return toWidget(view, writer, { label: `${mediaOf(this.editor).t('footnote')} ${text}` });
      },
    });
  }
}
