import type { Action } from '../types.js';
import { address } from './address.js';
import { chat } from './chat.js';
import { clarity } from './clarity.js';
import { complete } from './complete.js';
import { expand } from './expand.js';
import { generate } from './generate.js';
import { justify } from './justify.js';
import type { Mode } from './mode.js';
import { proofread } from './proofread.js';
import { rewrite } from './rewrite.js';
import { shorten } from './shorten.js';
import { summarize } from './summarize.js';
import { tone } from './tone.js';
import { translate } from './translate.js';

/** Every built-in mode by its id, in the order of the menu. */
const TABLE = {
  proofread,
  rewrite,
  shorten,
  expand,
  summarize,
  translate,
  justify,
  tone,
  clarity,
  chat,
  generate,
  address,
  complete,
};

export type MenuMode = {
  [Id in keyof typeof TABLE]: 'labels' extends keyof (typeof TABLE)[Id] ? Id : never;
}[keyof typeof TABLE];

export function modeOf(id: string): Mode | undefined {
  return Object.hasOwn(TABLE, id) ? TABLE[id as keyof typeof TABLE] : undefined;
}

export const isMenuMode = (id: string): id is MenuMode => !!modeOf(id)?.labels;

/** The modes of the Ask AI menu and dialog. */
export const MODES = Object.keys(TABLE).filter(isMenuMode);

export const modeOfAction = ({ id, resolverMode }: Action) => modeOf(resolverMode ?? id);

/** Whether a mode answers with a new version of its text, so that a long text can be sent in parts. */
export const isRewritingMode = (id: string) => (modeOf(id)?.output ?? 'edit') === 'edit';
