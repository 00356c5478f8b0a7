import type { RteError } from '../protocol/errors.js';
import type { ValueFormat } from '../protocol/types.js';

export interface RevisionInfo {
  /** `initial` for the first revision, and `current` for the content as it is now. */
  id: string;
  /** A revision with a name is never dropped. */
  name: string;
  author: string;
  /** ISO 8601. */
  createdAt: string;
  /** Set on a revision that the editor saved automatically: the operation that it was about to perform. */
  before?: 'accept-all' | 'replace-document' | 'restore';
  /** The ids of the actions whose edits were applied right after this revision was saved. */
  actionIds?: string[];
}

export interface Revision extends RevisionInfo {
  data: string;
}

/** Keeps revisions in the page's own storage. Each method may return a promise. */
export interface RevisionAdapter {
  /** Lists the saved revisions, in any order. */
  list(): RevisionInfo[] | Promise<RevisionInfo[]>;
  /** Returns a revision's HTML, or an object that has the HTML as `data`. */
  load(id: string): string | { data: string } | Promise<string | { data: string }>;
  /** Adds the revision, or replaces the stored revision that has the same id. */
  save(revision: Revision): unknown;
}

/** The view of the element that drafts and revisions use. */
export interface HistoryHost {
  readonly value: string;
  readonly valueFormat: ValueFormat | undefined;
  readonly userName: string;
  /**
   * Makes the changes from `base` to `version` as one edit that can be undone. What else has changed since `base`
   * stays. Resolves to false if the page has written another document meanwhile, so that nothing was restored.
   */
  restore(version: string, base: string): Promise<boolean>;
  report(error: RteError): void;
}

export function infoOf({ id, name, author, createdAt, before, actionIds }: RevisionInfo): RevisionInfo {
  const text = (value: unknown) => (typeof value === 'string' ? value : '');
  const followed = {
    ...(before && { before }),
    ...(Array.isArray(actionIds) && { actionIds: actionIds.map(String) }),
  };
  return { id: String(id), name: text(name), author: text(author), createdAt: text(createdAt), ...followed };
}

/** For an editor with no persistence key: revisions last as long as the page. */
export function memoryAdapter(): RevisionAdapter {
  const revisions = new Map<string, Revision>();
  return {
    list: () => [...revisions.values()],
    load: (id) => revisions.get(id)!,
    save: (revision) => revisions.set(revision.id, revision),
  };
}
