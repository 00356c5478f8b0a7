import type { Batch, Editor, ModelNode } from 'ckeditor5';
import { styleOf } from '../../edits/document/style.js';
import { oncePer } from '../../edits/once-per.js';
import { onOperation, touchedBy } from '../operations.js';
import { inversesOf } from './inverses.js';

export interface RevertingCommand {
  createdBatches: WeakSet<Batch>;
  _undo(batch: Batch, reverting: Batch): void;
}

/** A string that is equal for two nodes exactly when their names, attributes and content are. */
function describe(node: ModelNode): string {
  const content = node.is('$text')
    ? node.data
    : node.is('element') && [node.name, ...[...node.getChildren()].map(describe)].join('<');
  return `${styleOf(node.getAttributes())}${content}>`;
}

/** For each batch from `createBatch()`, a description of every top-level block as the batch left it. */
const outcomes = new WeakMap<Batch, string[]>();

export const isUndoneExactly = (batch: Batch): boolean => outcomes.has(batch);

/**
 * Undoes and redoes our own batches, such as Accept all, by applying the inverse of each operation.
 *
 * CKEditor instead transforms each operation against all later ones, the rest of its batch included. For a thousand
 * accepted suggestions that takes half a minute, and where blocks were both added and removed it can put them back in
 * the wrong order. When undo reaches a batch, the document is nearly always exactly as that batch left it, so the plain
 * inverses fit. When it is not, CKEditor's own undo runs.
 */
class ExactUndo {
  /** While the document is live, this reverts a batch in another way. It returns false to leave one to us. */
  replacement: ((batch: Batch, reverting: Batch) => boolean) | undefined;
  readonly #descriptions = new WeakMap<object, string>();

  constructor(private readonly editor: Editor) {
    const { model, commands } = editor;
    onOperation(model, (operation) => {
      for (const element of touchedBy(operation)) {
        for (const ancestor of element.getAncestors({ includeSelf: true }))
          this.#descriptions.delete(ancestor);
      }
    });
    model.document.on('change:data', (_event, batch: Batch) => {
      if (outcomes.has(batch)) outcomes.set(batch, this.#describeDocument());
    });
    for (const name of ['undo', 'redo']) {
      const command = commands.get(name) as RevertingCommand | undefined;
      if (!command) continue;
      const stock = command._undo.bind(command);
      command._undo = (batch, reverting) => {
        const outcome = outcomes.get(batch);
        // The history never frees a batch, so its description is dropped here. The reverting batch gets its own.
        if (outcomes.delete(batch)) outcomes.set(reverting, []);
        command.createdBatches.add(reverting);
        if (this.replacement?.(batch, reverting)) return;
        if (!outcome || !this.#revert(batch, outcome, reverting)) stock(batch, reverting);
      };
    }
  }

  /** Whether the document is live, so that other people may be editing it. */
  get isShared(): boolean {
    return !!this.replacement;
  }

  /** Creates a batch that is undone and redone by plain inverses. */
  createBatch(): Batch {
    const batch = this.editor.model.createBatch();
    outcomes.set(batch, []);
    return batch;
  }

  #describeDocument(): string[] {
    return Array.from(this.editor.model.document.getRoot()!.getChildren(), (block) => {
      if (!this.#descriptions.has(block)) this.#descriptions.set(block, describe(block));
      return this.#descriptions.get(block)!;
    });
  }

  #revert(batch: Batch, outcome: string[], reverting: Batch): boolean {
    const { model } = this.editor;
    const { history } = model.document;
    const operations = batch.operations.filter((operation) => operation.isDocumentOperation);
    const first = operations[0]?.baseVersion ?? 0;
    const now = this.#describeDocument();
    const isUnbroken = operations.every(({ baseVersion }, at) => baseVersion === first + at);
    const isAsLeft = now.length === outcome.length && now.every((block, at) => block === outcome[at]);
    const inverses =
      isUnbroken && isAsLeft && inversesOf(operations, history.getOperations(first + operations.length));
    if (!inverses) return false;
    inverses.forEach((inverse, at) => {
      inverse.baseVersion = model.document.version;
      reverting.addOperation(inverse);
      model.applyOperation(inverse);
      history.setOperationAsUndone(operations.at(-1 - at)!, inverse);
    });
    return true;
  }
}

export const exactUndoOf = oncePer((editor: Editor) => new ExactUndo(editor));
