// Keeps the stored labels, the cross-references and the table of contents up to date. It needs no UI.
//
// They are written only as part of the writer's own edit, and so are undone and shared with it. A loaded document and a
// colleague's edit are never corrected, or editors would answer each other. In suggest mode they wait until the
// suggestion is accepted, so that they are no suggestions themselves.

import { type Batch, type ModelElement, type ModelWriter, Plugin } from 'ckeditor5';
import { LABEL_STYLE, labelStyleOf } from '../../numbering/markup.js';
import { START } from '../../html/numbering-attributes.js';
import { type DocumentOperation, onOperation } from '../operations.js';
import { StoredHtml, loadsSource } from '../value/stored-html.js';
import { updateContents } from './contents.js';
import { isInItem, labelStyleOn, write } from './holders.js';
import { Inheritance } from './inheritance.js';
import { Outline } from './outline.js';
import { ReferenceTexts } from './references.js';

const isOwnEdit = (batch: Batch) =>
  batch.isUndoable &&
  !batch.isUndo &&
  batch.operations.some(({ isDocumentOperation }) => isDocumentOperation) &&
  !loadsSource(batch);

export class Renumbering extends Plugin {
  #outline: Outline | undefined;
  /** The last outline whose stored numbers were found to be right. */
  #checked: Outline | undefined;
  readonly #inheritance = new Inheritance();
  readonly #references = new ReferenceTexts();
  /** The label styles that clauses have had. Any other on a list item is the page's own marker, which stays. */
  readonly #labels = new Set<string | undefined>();

  static get pluginName() {
    return 'RteRenumbering' as const;
  }

  get outline(): Outline {
    return (this.#outline ??= new Outline(this.editor.model.document.getRoot()!));
  }

  init(): void {
    const { model } = this.editor;
    onOperation(model, (operation) => {
      if (this.#isPlainTyping(operation)) return undefined;
      // The outline does not depend on the entries of a table of contents, but they must be checked again.
      if ('key' in operation && operation.key === 'entries') return void (this.#checked = undefined);
      this.#inheritance.note(operation);
      return () => (this.#outline = undefined);
    });
    model.document.registerPostFixer((writer) => isOwnEdit(writer.batch) && this.#fix(writer));
    let remembered: Outline | undefined;
    const remember = () => remembered !== this.outline && this.#remember((remembered = this.outline));
    this.listenTo(model.document, 'change', remember);
    remember();
    // The edit that brought the first numbers, such as a paste, was made before this code had loaded.
    const batch = model.document.history.lastOperation?.batch;
    if (batch && isOwnEdit(batch)) model.enqueueChange(batch, (writer) => this.#fix(writer));
  }

  /** Most operations add or remove words on which no number depends. They must not cost a pass over the document. */
  #isPlainTyping(operation: DocumentOperation): boolean {
    const isUnwatched = (parent: unknown) =>
      !!this.#outline && !this.#outline.watched.has(parent as ModelElement);
    if ('nodes' in operation)
      return (
        isUnwatched(operation.position.parent) &&
        [...operation.nodes].every((node) => node.is('$text') && !node.hasAttribute('htmlA'))
      );
    if (operation.type !== 'remove' || !('sourcePosition' in operation)) return false;
    const { sourcePosition, howMany } = operation;
    const text = sourcePosition.textNode ?? sourcePosition.nodeAfter;
    return (
      isUnwatched(sourcePosition.parent) &&
      !!text?.is('$text') &&
      sourcePosition.offset + howMany <= text.endOffset!
    );
  }

  #remember(outline: Outline): void {
    this.#inheritance.remember(outline);
    this.#references.remember(outline);
    for (const section of outline.sections) if (section.numeral) this.#labels.add(labelStyleOn(section));
    this.#labels.delete(undefined);
  }

  #fix(writer: ModelWriter): boolean {
    const { outline, editor } = this;
    if (this.#checked === outline) return false;
    const isSuggesting = editor.plugins.get(StoredHtml).sandboxedValue !== undefined;
    const steps = [
      () => this.#inheritance.fix(writer, outline),
      () => this.#references.releaseEdited(writer, outline),
      () => this.#writeLabels(writer, outline, isSuggesting),
      () => isSuggesting || this.#references.update(writer, outline),
      () => isSuggesting || updateContents(writer, outline),
    ];
    // A step that writes anything outdates the outline, and CKEditor then runs the post-fixers again.
    const { version } = editor.model.document;
    if (steps.some((step) => (step(), editor.model.document.version !== version))) return true;
    if (!isSuggesting) this.#checked = outline;
    return false;
  }

  #writeLabels(writer: ModelWriter, { sections }: Outline, isSuggesting: boolean): void {
    for (const section of sections) {
      const stored = labelStyleOn(section);
      if (section.numeral) {
        if (!stored || !isSuggesting)
          write(writer, section, 'styles', { [LABEL_STYLE]: labelStyleOf(section.numeral.label) });
      } else if (isInItem(section) && this.#labels.has(stored)) {
        write(writer, section, 'styles', { [LABEL_STYLE]: undefined });
        write(writer, section, 'attributes', { [START]: undefined });
      }
    }
  }
}
