import { type Run, readable, textOf } from '../document/block.js';

/** A short sentence on what an edit does. A language translates it under the label `summary.<key>`. */
export interface Summary {
  key: string;
  /** In English. `{name}` is filled in from `values`. */
  template: string;
  values: Record<string, string | number>;
}

const MOST_QUOTED = 32;

export const say = (key: string, template: string, values: Summary['values'] = {}): Summary => ({
  key,
  template,
  values,
});

export const inEnglish = ({ template, values }: Summary) =>
  template.replace(/\{(\w+)\}/g, (_slot, name: string) => String(values[name]));

/** The first words of some runs, to name them by. */
export function openingOf(runs: Run[]): string {
  const text = readable(textOf(runs)).replace(/\s+/g, ' ').trim();
  return text.length <= MOST_QUOTED
    ? text
    : `${text
        .slice(0, MOST_QUOTED)
        .replace(/ \S{0,12}$/, '')
        .toWellFormed()}…`;
}
