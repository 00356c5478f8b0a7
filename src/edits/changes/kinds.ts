import { addLines } from './add-lines.js';
import { cut } from './cut.js';
import { format } from './format.js';
import { graft } from './graft.js';
import { image } from './image.js';
import { insert } from './insert.js';
import { OBJECTS_SINCE } from './insertion-point.js';
import { join } from './join.js';
import type { Kind } from './kind.js';
import { move } from './move.js';
import { order } from './order.js';
import { put } from './put.js';
import { remove } from './remove.js';
import { reshape } from './reshape.js';
import { retype } from './retype.js';
import { set } from './set.js';
import { splice } from './splice.js';
import { take } from './take.js';

/**
 * Every kind of edit, by its `type`. The type names are stored, so they must never change. The last four kinds
 * are general ones, with which the comparison expresses any difference between two trees.
 */
const KINDS = {
  splice,
  insert,
  join,
  remove,
  reshape,
  format,
  retype,
  move,
  'add-lines': addLines,
  order,
  cut,
  image,
  graft,
  put,
  take,
  set,
};

export type Edit = Parameters<(typeof KINDS)[keyof typeof KINDS]['apply']>[0];

/** The lowest version of the stored format that includes every kind of edit. */
export const versionOfKinds = () =>
  Math.max(OBJECTS_SINCE, ...Object.values(KINDS).map(({ since }) => since));

/** The lowest version of the stored format that can hold an edit. */
export const versionOfEdit = (edit: Edit) => kindOf(edit).laterVersionOf?.(edit) ?? kindOf(edit).since;

export const isEditType = (type: unknown): type is Edit['type'] => Object.hasOwn(KINDS, String(type));

export const kindOf = ({ type }: Pick<Edit, 'type'>): Kind<Edit> => KINDS[type];
