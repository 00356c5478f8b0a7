import { type Run, readable, textOf } from '../document/block.js';

/** A short sentence about what an edit does. Its translation is the label `summary.<key>`. */
export interface Summary {
  key: string;
  /** The English sentence, in which each `{name}` is replaced from `values`. */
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

/** The first few words of some runs, for referring to a block in a summary. */
export function openingOf(runs: Run[]): string {
  const text = readable(textOf(runs)).replace(/\s+/g, ' ').trim();
  return text.length <= MOST_QUOTED
    ? text
    : `${text
        .slice(0, MOST_QUOTED)
        .replace(/ \S{0,12}$/, '')
        .toWellFormed()}…`;
}
