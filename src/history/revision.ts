import type { RteError } from '../protocol/errors.js';

export interface RevisionInfo {
  /** `initial` for the first, and `current` for the content as it is now. */
  id: string;
  /** A revision with a name is never dropped. */
  name: string;
  author: string;
  /** ISO 8601. */
  createdAt: string;
  /** For one that the editor saved by itself: what came next. */
  before?: 'accept-all' | 'replace-document' | 'restore';
  /** The actions whose edits came next. */
  actionIds?: string[];
}

export interface Revision extends RevisionInfo {
  data: string;
}

/** Keeps revisions in the page's own storage. Each method may return a promise. */
export interface RevisionAdapter {
  /** In any order. */
  list(): RevisionInfo[] | Promise<RevisionInfo[]>;
  /** The HTML, or the revision that holds it. */
  load(id: string): string | { data: string } | Promise<string | { data: string }>;
  /** Adds the revision, or replaces the one with its id. */
  save(revision: Revision): unknown;
}

/** What drafts and revisions know of the element. */
export interface HistoryHost {
  readonly value: string;
  readonly userName: string;
  /** Replaces the content as one edit that can be undone. */
  replace(html: string): void;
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
