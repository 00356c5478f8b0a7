// The roles that a user can have in a document, and the checks against them.

import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Caller } from '../resolver.js';
import { validate } from '../validate.js';

/** The roles in rising order. Each allows everything that the earlier ones do. */
export const ROLES = ['none', 'read', 'comment', 'suggest', 'decide'] as const;
export type Role = (typeof ROLES)[number];

/**
 * The host's function that returns a user's role in the document `key`. `null` and `undefined` count as
 * `none`.
 */
export type Access = (
  asked: Caller & { key: string },
) => Role | null | undefined | Promise<Role | null | undefined>;

/** The field of a user whose own credentials state their roles, as a signed token does. It takes the place of `access`. */
export const OWN_ROLES = Symbol('roles');

/** A caller as the host's `authorize` function has identified them. */
export interface User extends Caller {
  /** The name that is shown beside the user's suggestions, comments and decisions. */
  name?: string;
  /**
   * `userId` does not identify one person, as with a shared token. The server then accepts the author's name
   * that the page sends.
   */
  anonymous?: boolean;
  /** @internal */
  [OWN_ROLES]?: (key: string) => Role;
}

/** A user together with one document and their role in it. */
export interface Member extends User {
  key: string;
  role: Role;
  /**
   * The name that the server puts on the user's decisions, whatever their page sends. If it is `undefined`,
   * the name from the page is trusted.
   */
  signature: string | undefined;
}

const answer = z.enum(ROLES).nullish();

/** Whether a member has at least this role. */
export const may = ({ role }: Pick<Member, 'role'>, least: Role) =>
  ROLES.indexOf(role) >= ROLES.indexOf(least);

export const forbidden = (why: string) => new RteError('forbidden', why);

/** Throws `forbidden` unless the member has at least this role. `action` completes the error's sentence. */
export function assertMay(member: Member, least: Role, action: string): void {
  if (may(member, least)) return;
  throw forbidden(
    member.role === 'none'
      ? 'You have no access to this document.'
      : `Your role in this document is "${member.role}", and it takes "${least}" to ${action}.`,
  );
}

/** Looks up a user's role in a document. If the host has no `access` function, everyone may decide. */
export async function memberOf(user: User, key: string, access: Access | undefined): Promise<Member> {
  const { tenantId, userId, name, anonymous } = user;
  const own = user[OWN_ROLES];
  const given = own ? own(key) : access ? await access({ tenantId, userId, key }) : 'decide';
  const role = validate(answer, given, 'internal-error', 'what "access" returns') ?? 'none';
  return { ...user, key, role, signature: anonymous ? undefined : (name ?? ((own ?? access) && userId)) };
}

/** Returns the `you` field of a response, which tells the page its user's identity and role. */
export const youOf = ({ userId, name, anonymous, role }: Member) =>
  anonymous ? { role } : { userId, name, role };
