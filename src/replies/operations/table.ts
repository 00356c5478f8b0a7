// The operations that insert, remove and reorder table rows and columns. They only validate their fields, and
// `table-edits.ts` builds the changes.

import { either, listOf, text } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Axis } from '../../edits/document/grid.js';
import { inlineRunsOf } from '../text/new-blocks.js';
import { tableEditsOf } from '../changes/table-edits.js';
import type { OperationReader } from './operation.js';

export const insertLine = (axis: Axis): OperationReader => ({
  read(fields, edits) {
    const side = fields.side();
    const { table, cell } = fields.cell(fields.id(side));
    const cells = fields.required<(string | number)[]>(
      'cells',
      listOf(either(text, Number.isFinite)),
      'a list of strings',
    );
    const texts = cells.map((markdown) => inlineRunsOf(String(markdown), edits.rich));
    tableEditsOf(edits, table).add(axis, side, cell, texts, fields.origin);
  },
});

export const removeLine = (axis: Axis): OperationReader => ({
  read(fields, edits) {
    const { table, cell } = fields.cell(fields.id('segment'));
    tableEditsOf(edits, table).cut(axis, cell, fields.origin);
  },
});

export const orderRows: OperationReader = {
  read(fields, edits) {
    const named = fields.ids('segments').map((id) => fields.cell(id));
    const { table } = named[0]!;
    if (named.some((other) => other.table !== table)) throw fields.problem('names cells of different tables');
    const problem = tableEditsOf(edits, table).order(
      named.map(({ cell }) => cell),
      fields.origin,
    );
    if (problem) throw invalidReply(problem);
  },
};
