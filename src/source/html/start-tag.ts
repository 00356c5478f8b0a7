// Merges a change of an element's name or attributes into its start tag, and keeps the spelling of everything else in
// the tag.
import { withAttributes } from '../../html/tokenizer.js';

function attributesOf(tag: string): Map<string, string> {
  const attributes = new Map<string, string>();
  withAttributes(tag, ({ name, value }) => void attributes.set(name, value));
  return attributes;
}

/** A form of a start tag that is the same for any order of its attributes, classes and styles. */
export const withSortedAttributes = (tag: string) =>
  tag.includes(' ')
    ? tag.slice(0, tag.indexOf(' ')) +
      JSON.stringify(
        Array.from(attributesOf(tag), ([name, value]) => [
          name,
          LISTS.has(name) ? value.match(LISTS.get(name)![0])?.sort() : value,
        ]).sort(),
      )
    : tag;

/**
 * The attributes whose values are lists, each with a pattern that matches one entry and the separator between
 * entries.
 */
const LISTS = new Map<string, [RegExp, string]>([
  ['class', [/\S+/g, ' ']],
  ['style', [/(?:\([^)]*\)|&#?\w+;|[^;])+/g, ';']],
]);

/** The new value of an attribute. In a list, only the entries that changed are removed or added. */
function mergeValue(name: string, written: string, before: string, after: string): string {
  const [entry, glue] = LISTS.get(name) ?? [];
  if (!entry) return after;
  const [own, old, next] = [written, before, after].map((list): string[] => list.match(entry) ?? []);
  const keyOf = (item: string) => (name === 'style' ? item.split(':')[0]!.trim().toLowerCase() : item);
  const added = next!.filter((item) => !old!.includes(item));
  const gone = [...old!.filter((item) => !next!.includes(item)), ...added].map(keyOf);
  // Where styles only get new values, each stays in its place.
  const keys = own!.map(keyOf);
  const isInPlace = (key: string) => keys.includes(key) && added.some((item) => keyOf(item) === key);
  if (name === 'style' && gone.every(isInPlace))
    return written.replace(entry, (item) => {
      const changed = added.find((each) => keyOf(each) === keyOf(item));
      return changed ? /^\s*/.exec(item)![0] + changed : item;
    });
  return [...own!.filter((item) => item.trim() && !gone.includes(keyOf(item))), ...added].join(glue);
}

/**
 * Applies the differences between the rendered tags `before` and `after` to the tag as it is `written` in the
 * source. New values are taken from `spelt`, which is `after` in the habits of the source.
 */
export function mergeStartTag(written: string, before: string, after: string, spelt = after): string {
  const [old, now, next] = [attributesOf(before), attributesOf(after), attributesOf(spelt)];
  const changed = new Set([...old.keys(), ...now.keys()].filter((name) => old.get(name) !== now.get(name)));
  const kept = withAttributes(written, ({ name, value, quote }) => {
    if (!changed.delete(name)) return undefined;
    const merged = mergeValue(name, value, old.get(name) ?? '', next.get(name) ?? '');
    if (!merged && !next.has(name)) return '';
    return quote === "'" && !merged.includes("'")
      ? `${name}='${merged}'`
      : `${name}="${merged.replaceAll('"', '&quot;')}"`;
  });
  const added = [...changed].map((name) => (next.has(name) ? ` ${name}="${next.get(name)}"` : ''));
  const [oldName, name] = [before, after].map((tag) => /^<[^\s>]+/.exec(tag)![0]);
  const named = oldName === name ? kept : kept.replace(/^<[^\s/>]+/, name!);
  return named.replace(/(?:\s+\/|(?<=["'])\/|\s*)>$/, (end) => added.join('') + end);
}
