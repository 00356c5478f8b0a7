import { type Run, textOf } from '../../edits/document/block.js';
import type { Change, NewBlock } from '../../edits/changes/change.js';
import { wordsOf } from '../../edits/changes/diff-parts.js';
import { attributesOf, styleOf, traitsOf } from '../../edits/document/style.js';
import type { Suggestion } from '../../protocol/types.js';
import type { QueueEntry, StoredSuggestion } from '../queue/entry.js';
import { SUGGESTION_FORMAT, toStored } from '../storage/format.js';
import { sanitise } from '../sanitise.js';

/** A suggestion in the shared ledger. The server reads `id`, `status`, `revision` and `writeId`. */
export interface LedgerRecord extends Suggestion, Omit<StoredSuggestion, 'suggestion' | 'changedAt' | 'shared'> {
  revision: number;
  writeId: string;
  /** The version of the stored format that the other fields follow. */
  format: number;
}

const SIMPLE_FORMATTING = /^(?:bold|italic|underline|strikethrough|code|subscript|superscript)$/;
const LIST_ATTRIBUTE = /^list(?:ItemId|Type|Indent|Start|Reversed|Style)$/;

export function toRecord(entry: QueueEntry): LedgerRecord {
  const { suggestion, change, anchors, position, changedAt, shared } = toStored(entry);
  const { version: format } = SUGGESTION_FORMAT;
  return {
    ...suggestion,
    change,
    anchors,
    position,
    format,
    revision: shared!.revision,
    writeId: `${shared!.outbox}/${changedAt}`,
  };
}

/** Whether the edits do just what the marks show. */
function showsItsEdits({ spans, edits, marks }: Change): boolean {
  const after = (runs: Run[], replacements: { from: number; to: number; text: string }[]) =>
    replacements.reduceRight(
      (text, { from, to, text: words }) => text.slice(0, from) + words + text.slice(to),
      textOf(runs),
    );
  return spans.every(({ runs }, span) => {
    const own = edits.filter((edit) => edit.span === span);
    const splices = own.flatMap((edit) =>
      edit.type === 'splice' ? [{ ...edit, text: textOf(edit.runs) }] : [],
    );
    const made = own.some(({ type }) => type === 'remove') ? '' : after(runs, splices);
    return (
      made ===
      after(
        runs,
        marks.filter((mark) => mark.span === span),
      )
    );
  });
}

/** A change by another reviewer may bring no more into the document than a model's reply could. */
function disarmed(change: Change, imageHosts: string[]): Change {
  // The spans are compared with the document before anything is applied, so their formatting is known to be there.
  const present = new Set(change.spans.flatMap(({ runs }) => runs.flatMap(({ style }) => traitsOf(style))));
  const isHarmless = ([name, value]: [string, unknown]) =>
    present.has(JSON.stringify([name, value])) ||
    SIMPLE_FORMATTING.test(name) ||
    (name === 'linkHref' && /^(?:https?:|mailto:|tel:|[^:]*(?:[/?#]|$))/i.test(String(value)));
  const safeShape = (shape: NewBlock['shape']) =>
    shape && {
      name: /^heading[1-6]$/.test(shape.name) ? shape.name : 'paragraph',
      attributes: Object.fromEntries(
        Object.entries(shape.attributes).filter(([name]) => LIST_ATTRIBUTE.test(name)),
      ),
    };
  const safeRuns = <Item extends Run & Pick<NewBlock, 'shape'>>(runs: Item[]) =>
    runs.map((run) => ({
      ...run,
      style: styleOf(Object.entries(attributesOf(run.style)).filter(isHarmless)),
      shape: safeShape(run.shape),
    }));
  const safeHtml = (text: string) =>
    sanitise({ text, format: 'html', literal: { markdown: [], tags: [] } }, { hosts: imageHosts }).innerHTML;
  const edits = change.edits.map((edit): typeof edit => {
    if (edit.type === 'splice') return { ...edit, runs: safeRuns(edit.runs) };
    if (edit.type === 'reshape') return { ...edit, shape: safeShape(edit.shape)! };
    if (edit.type !== 'insert') return edit;
    const blocks = edit.blocks.map(({ runs, shape, html }) => ({
      runs: safeRuns(runs),
      shape: safeShape(shape),
      html: html && safeHtml(html),
    }));
    return { ...edit, blocks };
  });
  return { ...change, edits };
}

/** Nothing, if the record is damaged or from a newer format. */
export function fromRecord(record: LedgerRecord, imageHosts: string[]): StoredSuggestion | undefined {
  const { change, anchors, position, format, revision, ...suggestion } = record;
  delete (suggestion as Partial<LedgerRecord>).writeId;
  const stored = {
    suggestion,
    change,
    anchors,
    position,
    changedAt: 0,
    shared: { revision, status: suggestion.status, log: [] },
  };
  if (format !== SUGGESTION_FORMAT.version || !SUGGESTION_FORMAT.isValid(stored)) return undefined;
  const isEdit = suggestion.kind === 'edit';
  if (isEdit ? !showsItsEdits(change) : change.edits.length) return undefined;
  return {
    ...stored,
    suggestion: { ...suggestion, ...(isEdit && wordsOf(change)) },
    change: disarmed(change, imageHosts),
  };
}
