// An author may rewrite a suggestion just before someone's acceptance of it reaches the ledger. The server lets nobody
// else change the author's record, so the version that was applied becomes a record of its own, under a derived id.

import type { QueueEntry } from './entry.js';

const SUFFIX = '-accepted';

type Records = { find(id: string): QueueEntry | undefined };

/** The id of the record for the version of a suggestion that was accepted. */
export const versionIdOf = (id: string) => id + SUFFIX;

/** The id of the suggestion that a record is an accepted version of. Any other id is returned as it is. */
export const sourceIdOf = (id: string) => (id.endsWith(SUFFIX) ? id.slice(0, -SUFFIX.length) : id);

/** Only someone who may decide can store an accepted edit, whereas anyone can resolve a comment of their own. */
export const isAcceptedEdit = (entry: QueueEntry | undefined): boolean =>
  entry?.suggestion.kind === 'edit' && entry.suggestion.status === 'accepted' && !entry.isPresumed;

/** The entry that holds a suggestion as someone has accepted it, if the ledger says that someone has. */
export const acceptedVersionOf = (records: Records, id: string): QueueEntry | undefined =>
  [records.find(versionIdOf(id)), records.find(id)].find(isAcceptedEdit);
