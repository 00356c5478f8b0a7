/** The formatting of a character: its attributes as JSON with sorted keys, so equal styles are equal strings. */
export type Style = string;
export type Attributes = Record<string, unknown>;

export const PLAIN: Style = '';

export function styleOf(attributes: Iterable<[string, unknown]>): Style {
  const sorted = [...attributes].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.length ? JSON.stringify(Object.fromEntries(sorted)) : PLAIN;
}

export function attributesOf(style: Style): Attributes {
  return style ? (JSON.parse(style) as Attributes) : {};
}

/** Lists a style's attributes, each as one string such as `["bold",true]`, so that they can be compared one by one. */
export function traitsOf(style: Style): string[] {
  return Object.entries(attributesOf(style)).map((entry) => JSON.stringify(entry));
}

/** What two styles have in common. */
export function sharedStyle(a: Style, b: Style): Style {
  if (a === b) return a;
  if (!a || !b) return PLAIN;
  const inB = new Set(traitsOf(b));
  return styleOf(Object.entries(attributesOf(a)).filter((entry) => inB.has(JSON.stringify(entry))));
}

/** `base` with those attributes of `extra` that it does not have yet. */
export function extendStyle(base: Style, extra: Style): Style {
  if (!base || !extra) return base || extra;
  return styleOf(Object.entries({ ...attributesOf(extra), ...attributesOf(base) }));
}

/** The names of the formatting attributes that are simply on or off, unlike a link, which has a value. */
export const FLAGS = ['bold', 'italic', 'underline', 'strikethrough', 'code', 'subscript', 'superscript'];

/** A style with some attributes set. `null` removes one. */
export function withAttributes(style: Style, attributes: Attributes): Style {
  return styleOf(
    Object.entries({ ...attributesOf(style), ...attributes }).filter(([, value]) => value !== null),
  );
}

/** A value as JSON with the keys of every object sorted. The order of a tag's attributes or styles is no difference. */
export const canonicalJson = (value: unknown): string | undefined =>
  JSON.stringify(value, (_key, each: unknown) =>
    each && typeof each === 'object' && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );

/** Returns the attributes that must be set to turn `old` into `now`. An attribute that must be removed gets `null`. */
export function attributeChanges(old: Attributes, now: Attributes): Attributes {
  const names = Object.keys({ ...old, ...now }).filter(
    (name) => old[name] !== now[name] && canonicalJson(old[name]) !== canonicalJson(now[name]),
  );
  return Object.fromEntries(names.map((name) => [name, now[name] ?? null]));
}

export function linkOf(style: Style): string | undefined {
  const { linkHref } = attributesOf(style);
  return typeof linkHref === 'string' ? linkHref : undefined;
}
