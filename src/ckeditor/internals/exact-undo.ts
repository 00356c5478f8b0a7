import type { Batch, Editor, ModelNode } from 'ckeditor5';
import { styleOf } from '../../edits/document/style.js';
import { onOperation, touchedBy } from '../operations.js';
import { inversesOf } from './inverses.js';

interface RevertingCommand {
  createdBatches: WeakSet<Batch>;
  _undo(batch: Batch, reverting: Batch): void;
}

function describe(node: ModelNode): string {
  const content = node.is('$text')
    ? node.data
    : node.is('element') && [node.name, ...[...node.getChildren()].map(describe)].join('<');
  return `${styleOf(node.getAttributes())}${content}>`;
}

/** For each of our batches, the top-level blocks as it left them. */
const outcomes = new WeakMap<Batch, string[]>();

export const isUndoneExactly = (batch: Batch): boolean => outcomes.has(batch);

/**
 * CKEditor undoes each operation of a batch by transforming it against all that came later, the rest of the batch
 * included. For a thousand accepted suggestions that takes half a minute, and where blocks were both added and
 * removed it can put them back in the wrong order. But when undo reaches a batch, the document is nearly always just
 * as that batch left it. Its plain inverses then fit, and only the graveyard, where removed nodes wait, has moved.
 * In any other case this leaves the work to CKEditor.
 */
export class ExactUndo {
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
        // History keeps every batch for good, and this one will not be asked for again.
        if (outcomes.delete(batch)) outcomes.set(reverting, []);
        command.createdBatches.add(reverting);
        if (!outcome || !this.#revert(batch, outcome, reverting)) stock(batch, reverting);
      };
    }
  }

  /** A batch that is undone and redone in this way. */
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
