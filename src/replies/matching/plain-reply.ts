// Turns a reply that is the whole new text into changes. Such a reply does not say which of its lines answer
// which passages, so the two are aligned first.

import { type Change, combine, isStructural } from '../../edits/changes/change.js';
import type { Table } from '../../edits/document/layout.js';
import type { Passage } from '../../edits/document/passage.js';
import { PLAIN } from '../../edits/document/style.js';
import type { Work } from '../../edits/work.js';
import { type Group, align, isCell } from './align.js';
import { dropChange, insertChange, placeBetween } from '../changes/block-changes.js';
import { addGroups, additionOf, rewordingsOf } from '../changes/group-changes.js';
import type { Line } from '../text/lines.js';
import type { ReplyEdits } from '../reply-edits.js';
import { withRestatedBlocks } from './restated-blocks.js';
import { plainGridOf, restatesTable, withRestatedTables } from './restated-tables.js';

/** What a reply does to one passage, or to several neighbours that it joins or deletes together. */
interface Outcome {
  passages: Passage[];
  changes: Change[];
  dependencyKeys: string[];
  /** The new lines that the reply adds after these passages. */
  added: Line[];
}

/**
 * Reorders the groups so that a deletion comes before any additions at the same place. The additions then
 * read as its replacement.
 */
function dropsFirst(groups: Group[]): Group[] {
  const ordered: Group[] = [];
  for (const group of groups) {
    const at = group.lines.length
      ? ordered.length
      : ordered.findLastIndex(({ passages }) => passages.length) + 1;
    ordered.splice(at, 0, group);
  }
  return ordered;
}

/**
 * Works out the changes for each group. Consecutive deletions become one change, but emptied table cells are
 * kept apart from other deleted blocks. The first outcome only collects lines that are added before every
 * passage.
 */
function* outcomesOf(groups: Group[], edits: ReplyEdits): Work<Outcome[]> {
  const outcomes: Outcome[] = [{ passages: [], changes: [], dependencyKeys: [], added: [] }];
  for (const [at, group] of groups.entries()) {
    yield;
    const { passages, lines, origin: { dependencyKeys } = { dependencyKeys: [] } } = group;
    const last = outcomes.at(-1)!;
    const isCut = (other?: Passage) => !!other && edits.has(other.block, 'removes');
    if (!passages.length) last.added.push(...lines);
    else if (lines.length || isCut(passages[0]))
      outcomes.push({
        passages,
        changes: lines.length ? rewordingsOf(group, edits) : [],
        dependencyKeys,
        added: [],
      });
    else if (
      at > 0 &&
      !groups[at - 1]!.lines.length &&
      !isCut(last.passages[0]) &&
      isCell(last.passages[0]) === isCell(passages[0])
    ) {
      last.passages = [...last.passages, ...passages];
      last.changes = [combine([...last.changes, ...passages.map(dropChange)])];
    } else
      outcomes.push({ passages, changes: [combine(passages.map(dropChange))], dependencyKeys, added: [] });
  }
  return outcomes;
}

/** Adds the changes of a reply that keeps its passages in their order. */
function* addInPlace(groups: Group[], edits: ReplyEdits): Work<void> {
  const { passages } = edits.asked;
  const sameParent = passages.every(({ source }) => source.parent === passages[0]!.source.parent);
  const outcomes = yield* outcomesOf(dropsFirst(groups), edits);
  outcomes.forEach((outcome, at) => {
    if (!outcome.added.length) return;
    const [before, after] = [outcome.passages.at(-1), outcomes[at + 1]?.passages[0]];
    const blocks = additionOf(outcome.added, edits);
    const between = placeBetween(before?.source, after?.source, sameParent);
    const isAfter = between.side === 'after';
    const host = isAfter ? outcome : outcomes[at + 1]!;
    const anchor = (isAfter ? before : after)!;
    const place = edits.has(anchor.block, 'removes')
      ? { ...between, placement: 'outside' as const }
      : between;
    // A block that is itself split, joined or deleted cannot reliably mark where new blocks go, so the
    // insertion becomes part of that block's change.
    const structural = host.changes.find(
      (change) =>
        isStructural(change) && change.spans.some((span) => span.block === anchor.block && !span.loose),
    );
    if (structural)
      structural.edits.push({
        type: 'insert',
        span: isAfter ? structural.spans.length - 1 : 0,
        ...place,
        blocks,
      });
    else host.changes[isAfter ? 'push' : 'unshift'](insertChange(anchor, place, blocks));
  });
  for (const { changes, dependencyKeys } of outcomes)
    for (const change of changes) edits.add(change, { dependencyKeys });
}

/**
 * If the reply lists a table's cells one to a line, with the same rows in another order, this replaces those
 * lines by one table. The comparison of tables then finds that the rows were sorted.
 */
function withSortedTable(lines: Line[], table: Table, edits: ReplyEdits): Line[] {
  const rows = plainGridOf(table, edits)?.map((row) => row.map(({ text }) => text).join('\n'));
  const { column: columns, row: height } = table.size;
  const rowsAt = (start: number) =>
    Array.from({ length: height }, (_, row) =>
      lines
        .slice(start + row * columns, start + (row + 1) * columns)
        .map(({ text }) => text)
        .join('\n'),
    );
  const isSorted = (found: string[]) =>
    found.some((row, at) => row !== rows![at]) &&
    found.slice(0, table.headers.row).every((row, at) => row === rows![at]) &&
    found.toSorted().join('\0') === rows!.toSorted().join('\0');
  const firsts = new Set(rows?.map((row) => row.split('\n')[0]));
  const start = rows ? lines.findIndex(({ text }, at) => firsts.has(text) && isSorted(rowsAt(at))) : -1;
  if (start < 0) return lines;
  const cells = lines.slice(start, start + height * columns);
  const text = cells.map((cell) => cell.text).join(' ');
  const whole: Line = {
    text,
    runs: [{ text, style: PLAIN }],
    opensBlock: true,
    html: '<table></table>',
    texts: cells.map(({ runs }) => runs),
    columns,
  };
  return lines.toSpliced(start, cells.length, whole);
}

/**
 * Aligns the lines with the passages. A table that the reply writes out as a table is not aligned: its cells
 * count as deleted and the new table as added, and `withRestatedTables` compares the two later.
 */
function* groupsOfLines(given: Line[], edits: ReplyEdits): Work<Group[]> {
  const { passages, layout } = edits.asked;
  const { tables } = edits.names;
  const lines = tables.reduce((rest, table) => withSortedTable(rest, table, edits), given);
  const cellsOf = (table: Table) => passages.filter(({ block }) => layout.cells[block]?.table === table);
  const candidates = lines.filter(({ columns }) => columns);
  const restated = new Map<Table, Line>();
  for (const [at, table] of tables.entries()) {
    const isInPlace = (line: Line) => candidates.length === tables.length && candidates[at] === line;
    const line = candidates.find(
      (each) =>
        ![...restated.values()].includes(each) && restatesTable(each, cellsOf(table), table, isInPlace(each)),
    );
    if (line && plainGridOf(table, edits)) restated.set(table, line);
  }
  const groups: Group[] = [];
  for (const group of yield* align(
    passages.filter(({ block }) => !restated.has(layout.cells[block]?.table as Table)),
    lines,
  )) {
    const last = groups.at(-1);
    if (last && !last.passages.length && !group.passages.length && !group.lines[0]!.opensBlock)
      last.lines.push(...group.lines);
    else if (group.lines.length) groups.push(group);
    else groups.push(...group.passages.map((passage) => ({ passages: [passage], lines: [] })));
  }
  // The cells of each such table go back into the list as deletions, just before the new table if that is at
  // the same place.
  for (const [table, line] of restated) {
    const cells = cellsOf(table);
    const start =
      groups.findLastIndex((group) => group.passages[0] && group.passages[0].block < cells[0]!.block) + 1;
    const end = groups.findIndex(
      (group, at) => at >= start && group.passages.length > 0 && group.lines.length > 0,
    );
    const newTableAt = groups.findIndex(
      (group, at) => at >= start && (end < 0 || at < end) && group.lines[0] === line,
    );
    groups.splice(
      newTableAt < 0 ? start : newTableAt,
      0,
      ...cells.map((passage) => ({ passages: [passage], lines: [] })),
    );
  }
  return groups;
}

/**
 * A model that sees only plain text cannot know which lists are numbered. If it marks a new item as it marks the
 * existing item beside it, the new item gets the type of that item's list.
 */
function withListTypesOfDocument(groups: Group[]): Group[] {
  const isAnswer = ({ passages, lines }: Group) => passages.length > 0 && lines.length > 0;
  let previous = groups.find(isAnswer);
  return groups.map((group, at) => {
    if (isAnswer(group)) previous = group;
    if (group.passages.length) return group;
    const neighbour = previous?.passages[0]!.source.list ? previous : groups.slice(at).find(isAnswer);
    const [listType, marked] = [neighbour?.passages[0]!.source.list, neighbour?.lines[0]!.type?.as];
    const lines = group.lines.map((line) =>
      listType && marked && line.shape && line.type?.as === marked && line.type.level === 1
        ? { ...line, shape: { ...line.shape, attributes: { ...line.shape.attributes, listType } } }
        : line,
    );
    return { ...group, lines };
  });
}

/**
 * Adds the changes that turn the request's passages into the reply's lines. There must be at least one
 * passage.
 */
export function* addLinesOfReply(edits: ReplyEdits, lines: Line[]): Work<void> {
  const { groups: matched, hasMoves } = yield* withRestatedBlocks(
    withRestatedTables(yield* groupsOfLines(lines, edits), edits),
    edits,
  );
  const groups = withListTypesOfDocument(matched);
  yield* hasMoves ? addGroups(groups, edits, true) : addInPlace(groups, edits);
}
