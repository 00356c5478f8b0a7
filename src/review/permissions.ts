import { RteError } from '../protocol/errors.js';
import { isLive } from '../protocol/live.js';
import type { ReviewOptions } from './host.js';
import type { QueueEntry } from './queue/entry.js';

/** Each may do all that those before it may. */
const ROLES = ['none', 'read', 'comment', 'suggest', 'decide'] as const;

export type Role = (typeof ROLES)[number];

export const isRole = (value: unknown): value is Role => ROLES.includes(value as Role);

/** The person at this page, as the ledger's server sees them. */
export interface Viewer {
  userId?: string;
  name?: string;
  role: Role;
}

/** What the person at this page may do. The server has the last word, and this spares them its refusals. */
export class Permissions {
  viewer: Viewer | undefined;

  constructor(private readonly options: Pick<ReviewOptions, 'userName' | 'editMode'>) {}

  get name(): string {
    return this.viewer?.name ?? this.options.userName;
  }

  get role(): Role {
    return this.viewer?.role ?? 'decide';
  }

  /** The mode that the page asks for, or the nearest that the role allows. */
  get mode(): ReviewOptions['editMode'] | 'read' {
    if (!this.may('suggest')) return this.may('comment') ? 'comment' : 'read';
    return this.options.editMode === 'suggest' || !this.may('decide') ? 'suggest' : 'edit';
  }

  /** Whether the role alone allows it, in whatever mode. */
  has(needed: Role): boolean {
    return ROLES.indexOf(this.role) >= ROLES.indexOf(needed);
  }

  may(needed: Role): boolean {
    const isLimited = this.options.editMode === 'comment' && (needed === 'suggest' || needed === 'decide');
    return !isLimited && this.has(needed);
  }

  isMine({ suggestion: { origin, author = '', authorId } }: QueueEntry): boolean {
    if (origin === 'agent' || origin === 'file') return false;
    if (authorId && this.viewer?.userId) return authorId === this.viewer.userId;
    return author === this.name || (!authorId && author === this.options.userName);
  }

  /** Whether they wrote it themselves, and may still change or withdraw it. */
  mayRewrite(entry: QueueEntry): boolean {
    const { origin, kind, withdrawn } = entry.suggestion;
    return (
      origin === 'person' &&
      !withdrawn &&
      this.isMine(entry) &&
      this.may(kind === 'edit' ? 'suggest' : 'comment')
    );
  }

  /** Nobody changes another person's words. A model's are anyone's who may decide. */
  mayReword(entry: QueueEntry): boolean {
    const { origin } = entry.suggestion;
    return origin === 'person' || origin === 'file' ? this.mayRewrite(entry) : this.mayDecide(entry, false);
  }

  /** Only who may decide can accept an edit. Anyone can close or reopen what is their own. */
  mayDecide(entry: QueueEntry, accepts: boolean): boolean {
    const isEdit = entry.suggestion.kind === 'edit';
    if (this.may(isLive(entry) ? 'suggest' : 'decide')) return true;
    // "Apply here" follows a decision that someone else has made.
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
