import { RteError } from '../protocol/errors.js';
import { isLiveFinding } from '../protocol/live.js';
import type { ReviewOptions } from './host.js';
import type { QueueEntry } from './queue/entry.js';

/** The roles from weakest to strongest. Each role includes the rights of those before it. */
const ROLES = ['none', 'read', 'comment', 'suggest', 'decide'] as const;

export type Role = (typeof ROLES)[number];

export const isRole = (value: unknown): value is Role => ROLES.includes(value as Role);

/** The user of this page, as the ledger's server identifies them. */
export interface Viewer {
  userId?: string;
  name?: string;
  role: Role;
}

/**
 * Decides what the user of this page may do. The server enforces the roles itself; these checks only keep the
 * user from starting something that it would refuse.
 */
export class Permissions {
  /** The user's identity and role, as the ledger reports them. */
  viewer: Viewer | undefined;
  /** The user as the connection of live editing reports them. The ledger's report takes precedence. */
  liveViewer: Viewer | undefined;
  /** The role that the ledger last gave the user in this browser. A ledger that reports none gives the strongest. */
  knownRole: Role | undefined;

  constructor(private readonly options: ReviewOptions) {}

  /** Whether the text must stay locked, because the ledger may yet say that the user cannot edit it. */
  get isAwaitingRole(): boolean {
    const { aiToolkitSuggestionLedgerUrl, aiToolkitPersistenceKey } = this.options;
    const hasLedger = !!aiToolkitSuggestionLedgerUrl && !!aiToolkitPersistenceKey;
    return hasLedger && !this.#user && !this.knownRole && this.mode === 'edit';
  }

  get #user(): Viewer | undefined {
    return this.viewer ?? this.liveViewer;
  }

  get name(): string {
    return this.#user?.name ?? this.options.userName;
  }

  get role(): Role {
    return this.#user?.role ?? this.knownRole ?? 'decide';
  }

  /** The edit mode in effect: the one that the page asks for, or the nearest one that the user's role allows. */
  get mode(): ReviewOptions['editMode'] | 'read' {
    if (!this.may('suggest')) return this.may('comment') ? 'comment' : 'read';
    return this.options.editMode === 'suggest' || !this.may('decide') ? 'suggest' : 'edit';
  }

  /** Whether the user's role is at least `needed`, regardless of the edit mode. */
  has(needed: Role): boolean {
    return ROLES.indexOf(this.role) >= ROLES.indexOf(needed);
  }

  /** Whether both the user's role and the edit mode allow what `needed` stands for. */
  may(needed: Role): boolean {
    const isLimited = this.options.editMode === 'comment' && (needed === 'suggest' || needed === 'decide');
    return !isLimited && this.has(needed);
  }

  /** Whether this user is the entry's author. User ids are compared where both are known, and names otherwise. */
  isMine({ suggestion: { origin, author = '', authorId } }: QueueEntry): boolean {
    if (origin === 'agent' || origin === 'file') return false;
    if (authorId && this.#user?.userId) return authorId === this.#user.userId;
    return author === this.name || (!authorId && author === this.options.userName);
  }

  /** Whether the user wrote the entry personally (not through the AI), and may still change or withdraw it. */
  mayRewrite(entry: QueueEntry): boolean {
    const { origin, kind, withdrawn } = entry.suggestion;
    return (
      origin === 'person' &&
      !withdrawn &&
      this.isMine(entry) &&
      this.may(kind === 'edit' ? 'suggest' : 'comment')
    );
  }

  /**
   * Whether the user may change the text of a suggestion. What a person wrote can be changed only by that
   * person. What a model wrote can be changed by anyone who may reject it.
   */
  mayReword(entry: QueueEntry): boolean {
    const { origin } = entry.suggestion;
    return origin === 'person' || origin === 'file' ? this.mayRewrite(entry) : this.mayDecide(entry, false);
  }

  /**
   * Whether the user may accept the entry (if `accepts`), or else reject or reopen it. Accepting an edit takes
   * the role `decide`, but users with lesser roles may reject or reopen their own entries.
   */
  mayDecide(entry: QueueEntry, accepts: boolean): boolean {
    const isEdit = entry.suggestion.kind === 'edit';
    if (this.may(isLiveFinding(entry) ? 'suggest' : 'decide')) return true;
    // "Apply here" only copies into this document an edit that someone else has already accepted.
    if (isEdit && accepts) return entry.suggestion.status === 'accepted' && this.may('suggest');
    return this.isMine(entry) && this.may(isEdit ? 'suggest' : 'comment');
  }

  require(needed: Role): void {
    if (!this.may(needed)) throw this.refusal(needed);
  }

  refusal(needed: Role): RteError {
    const cause = this.has(needed) ? 'The editor is in comment mode' : `Your role here is "${this.role}"`;
    return new RteError('forbidden', `${cause}, so you cannot ${needed}. Nothing was changed.`);
  }
}
