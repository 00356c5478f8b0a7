// Tells the host what has happened in a ledger, so that it can notify people.
import { type Logger, traceOf } from '../log.js';
import type { Member } from './access.js';
import type { LedgerRecord } from './records.js';

const MOST_MENTIONS = 50;
const SHOWN = [
  'kind',
  'original',
  'text',
  'summary',
  'reason',
  'author',
  'authorId',
  'origin',
  'replyTo',
  'createdAt',
  'decidedBy',
  'decidedAt',
] as const;

export interface ReviewEvent {
  type: 'suggested' | 'commented' | 'replied' | 'decided';
  tenantId: string;
  key: string;
  /** Who did it. */
  userId: string;
  /** The suggestion, comment or reply. Its words come from a page, so escape them wherever you show them. */
  suggestion: { id: string; status: string } & Partial<Record<(typeof SHOWN)[number], string>>;
  /** The ids of the people whom this write has newly mentioned. They come from a page, so check that each may read the document. */
  mentions: string[];
}

export type OnEvent = (event: ReviewEvent) => unknown;

function mentionsIn(record: LedgerRecord | undefined): string[] {
  const given: unknown[] = Array.isArray(record?.mentions) ? record.mentions : [];
  return [...new Set(given.filter((id) => typeof id === 'string'))].slice(0, MOST_MENTIONS);
}

/** The event of one write, if it is news. Typing on in a suggestion, a withdrawal and moved anchors are none. */
export function eventOf(
  member: Member,
  record: LedgerRecord,
  before: LedgerRecord | undefined,
): ReviewEvent | undefined {
  if (record.withdrawn) return undefined;
  const known = mentionsIn(before);
  const mentions = mentionsIn(record).filter((id) => !known.includes(id));
  const isDecision = record.status !== 'pending' && record.status !== before?.status;
  if (before && !isDecision && !mentions.length) return undefined;
  const written = record.replyTo ? 'replied' : record.kind === 'comment' ? 'commented' : 'suggested';
  const fields = SHOWN.flatMap((name) =>
    typeof record[name] === 'string' ? [[name, record[name]] as const] : [],
  );
  const suggestion = { ...Object.fromEntries(fields), id: record.id, status: record.status };
  const { tenantId, key, userId } = member;
  return { type: isDecision ? 'decided' : written, tenantId, key, userId, suggestion, mentions };
}

/** Calls the host's listener after the write has been answered, so that a slow or failing one holds up nobody. */
export function detached(listener: OnEvent, logger: Logger): (event: ReviewEvent) => void {
  const call = async (event: ReviewEvent) => {
    try {
      await listener(event);
    } catch (thrown) {
      logger.error({ type: event.type, exception: traceOf(thrown) }, 'onEvent failed');
    }
  };
  return (event) => void setImmediate(() => void call(event));
}
