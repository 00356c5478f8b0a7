import { en } from '../../i18n/en.js';
import { type Translate, isStringKey } from '../../i18n/index.js';
import { MODES, modeOf } from '../../protocol/modes/index.js';
import type { Action, DialogMode } from '../../protocol/types.js';

export function builtInActions(): Action[] {
  return MODES.map((id) => ({
    id,
    title: en[`mode.${id}`],
    target: modeOf(id)!.inserts ? 'insert' : 'selection-preview',
  }));
}

export function builtInModes(): DialogMode[] {
  return MODES.map((id) => ({ id, title: en[`mode.${id}`], description: en[`mode.${id}.description`] }));
}

/** Translates a built-in label, unless the page has replaced its English text. */
function localised(t: Translate, key: string, given: string | undefined): string | undefined {
  return isStringKey(key) && (given === undefined || given === en[key]) ? t(key) : given;
}

export function titleOf(t: Translate, { id, title }: { id: string; title?: string }): string {
  if (id === 'importDocx') return t(id);
  return localised(t, `mode.${id}`, title === id ? undefined : title) ?? id;
}

export function descriptionOf(t: Translate, { id, description }: DialogMode): string {
  return localised(t, `mode.${id}.description`, description) ?? '';
}
