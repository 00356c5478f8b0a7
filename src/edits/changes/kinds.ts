import { insert } from './insert.js';
import { join } from './join.js';
import type { Effect, Kind } from './kind.js';
import { remove } from './remove.js';
import { reshape } from './reshape.js';
import { splice } from './splice.js';

/** Every kind of edit, by its `type`. */
const KINDS = {
  splice,
  insert,
  join,
  remove,
  reshape,
};

export type Edit = Parameters<(typeof KINDS)[keyof typeof KINDS]['apply']>[0];

export const isEditType = (type: unknown): type is Edit['type'] => Object.hasOwn(KINDS, String(type));

export const kindOf = ({ type }: Pick<Edit, 'type'>): Kind<Edit> => KINDS[type];

export const effectOf = (edit: Edit): Effect => kindOf(edit).describe(edit);
