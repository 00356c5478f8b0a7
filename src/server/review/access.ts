import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Caller } from '../resolver.js';
import { validate } from '../validate.js';

/** Each allows all that those before it do. */
export const ROLES = ['none', 'read', 'comment', 'suggest', 'decide'] as const;
export type Role = (typeof ROLES)[number];

/** Says what a user may do with the document `key`. No answer counts as `none`. */
export type Access = (
  asked: Caller & { key: string },
) => Role | null | undefined | Promise<Role | null | undefined>;

/** A caller, as `authorize` knows them. */
export interface User extends Caller {
  /** Shown beside what they write and decide. */
  name?: string;
  /** `userId` stands for no one person, as with a shared token. Their page then says who they are. */
  anonymous?: boolean;
}

/** A user at one document. */
export interface Member extends User {
  key: string;
  role: Role;
  /** The name that is put on all they do, whatever their page says. Absent where the page is believed. */
  signature: string | undefined;
}

const answer = z.enum(ROLES).nullish();

export const may = ({ role }: Pick<Member, 'role'>, least: Role) =>
  ROLES.indexOf(role) >= ROLES.indexOf(least);

export const forbidden = (why: string) => new RteError('forbidden', why);

export function assertMay(member: Member, least: Role, deed: string): void {
  if (may(member, least)) return;
  throw forbidden(
    member.role === 'none'
      ? 'You have no access to this document.'
      : `Your role in this document is "${member.role}", and it takes "${least}" to ${deed}.`,
  );
}

export async function memberOf(user: User, key: string, access: Access | undefined): Promise<Member> {
  const { tenantId, userId, name, anonymous } = user;
  const given = access ? await access({ tenantId, userId, key }) : 'decide';
  const role = validate(answer, given, 'internal-error', 'what "access" returns') ?? 'none';
  return { ...user, key, role, signature: anonymous ? undefined : (name ?? (access && userId)) };
}

/** What a page is told of its own user. */
export const youOf = ({ userId, name, anonymous, role }: Member) =>
  anonymous ? { role } : { userId, name, role };
