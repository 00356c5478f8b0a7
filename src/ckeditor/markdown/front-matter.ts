import { type ModelElement, type ModelWriter, Plugin } from 'ckeditor5';
import { isInDocument } from '../media/model.js';
import { BESIDE, isFirstBlock, isFrontMatter, sourceOf } from './box-model.js';
import { changedItems } from './changes.js';

const LOCK = 'rte-front-matter';

/** A document has one front matter. Another one keeps its words as code. */
function makeCode(box: ModelElement, writer: ModelWriter): void {
  const lines = sourceOf(box).split('\n');
  const code = writer.createElement('codeBlock', { language: lines[0]!.startsWith('+') ? 'toml' : 'yaml' });
  for (const [at, line] of lines.slice(1, -1).entries()) {
    if (at) writer.appendElement('softBreak', code);
    writer.appendText(line, code);
  }
  writer.insert(code, box, 'after');
  writer.remove(box);
}

/** Keeps front matter the first block, since it is read as such only there. */
export class FrontMatter extends Plugin {
  #box: ModelElement | undefined;

  static get pluginName() {
    return 'RteFrontMatter' as const;
  }

  afterInit(): void {
    const { model, commands } = this.editor;
    const { selection } = model.document;
    model.schema.addAttributeCheck(
      ({ last }) => (last.getAttribute('kind') === 'front-matter' ? false : undefined),
      'listType',
    );
    model.document.registerPostFixer((writer) => this.#fix(writer));
    const quote = commands.get('blockQuote');
    this.listenTo(model.document, 'change', () => {
      if (isFrontMatter(selection.getSelectedElement())) quote?.forceDisabled(LOCK);
      else quote?.clearForceDisabled(LOCK);
    });
  }

  #fix(writer: ModelWriter): boolean {
    const { model } = writer;
    const { selection } = model.document;
    const known = this.#box && isInDocument(this.#box) && isFrontMatter(this.#box) ? [this.#box] : [];
    const [box, ...others] = new Set([
      ...known,
      ...(changedItems(model).filter(isFrontMatter) as ModelElement[]),
    ]);
    this.#box = box;
    if (!box) return false;
    for (const other of others) makeCode(other, writer);
    const strays = [...box.getAttributeKeys()].filter((key) => key !== 'kind' && key !== 'source');
    for (const key of strays) writer.removeAttribute(key, box);
    const isMisplaced = !isFirstBlock(box);
    if (isMisplaced) writer.move(writer.createRangeOn(box), box.root as ModelElement, 0);
    if (selection.getAttribute(BESIDE) === 'before' && selection.getSelectedElement() === box)
      writer.removeSelectionAttribute(BESIDE);
    return isMisplaced || others.length + strays.length > 0;
  }
}
