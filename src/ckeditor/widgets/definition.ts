import { RteError } from '../../protocol/errors.js';

export type WidgetAttributes = Record<string, string | number | boolean | undefined>;

export interface WidgetState {
  /** True while the editor is read-only. The `update` function then changes nothing. */
  readOnly: boolean;
}

/**
 * What `render` returns if the widget can take new attributes without being drawn again. The widget then keeps its
 * focus and inner state.
 */
export interface WidgetView<Attributes = WidgetAttributes> {
  update(attributes: Attributes, state: WidgetState): void;
  destroy?(): void;
}

/** Live content that the page draws. It is stored as an empty `<section class="…" data-…>`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that widgets with different attributes fit one list.
export interface Widget<Attributes = Record<string, any>> {
  name: string;
  /** Its label in the slash menu. Default: `name`. */
  title?: string;
  className: string;
  /**
   * The widget's attributes. In a list of names, such as `['city']`, every value is a string. In an object of defaults,
   * such as `{ days: 3 }`, each value has the type of its default.
   */
  attributes?: readonly string[] | Readonly<WidgetAttributes>;
  /** Draws the widget into `container`. It may return a function that cleans up, or a view to update in place. */
  render(
    container: HTMLElement,
    attributes: Attributes,
    update: (changes: Partial<Attributes>) => void,
    state: WidgetState,
  ): void | (() => void) | WidgetView<Attributes>;
}

/** Every attribute of the stored `<section>`, those that no widget knows included. */
export type Stored = Readonly<Record<string, string>>;

const wordsOf = (text = ''): string[] => text.match(/\S+/g) ?? [];

const storedName = (name: string) =>
  `data-${name.replace(/^data-/, '').replace(/(?<=.)[A-Z]/g, (capital) => `-${capital}`)}`.toLowerCase();

function defaultsOf({ attributes = [] }: Widget): WidgetAttributes {
  if (!Array.isArray(attributes)) return attributes as WidgetAttributes;
  return Object.fromEntries(attributes.map((name: string) => [name, undefined]));
}

/** The widget whose classes the stored section has. If several match, the one that requires the most classes wins. */
export function widgetFor(stored: Stored, widgets: readonly Widget[]): Widget | undefined {
  const classes = wordsOf(stored.class);
  return widgets
    .filter(({ className }) => wordsOf(className).every((name) => classes.includes(name)))
    .sort((a, b) => wordsOf(b.className).length - wordsOf(a.className).length)[0];
}

function typed(text: string | undefined, fallback: WidgetAttributes[string]) {
  if (text === undefined) return fallback;
  if (typeof fallback === 'boolean') return ['', 'true', '1'].includes(text);
  if (typeof fallback === 'number')
    return text.trim() && Number.isFinite(Number(text)) ? Number(text) : fallback;
  return text;
}

export function attributesOf(widget: Widget, stored: Stored): WidgetAttributes {
  const defaults = Object.entries(defaultsOf(widget));
  return Object.fromEntries(
    defaults.map(([name, fallback]) => [name, typed(stored[storedName(name)], fallback)]),
  );
}

/** The stored attributes with a widget's changes applied. `null` and `undefined` remove an attribute. */
export function withChanges(widget: Widget, stored: Stored, changes: unknown): Stored {
  const refuse = (problem: string) =>
    new RteError('invalid-widget-attribute', `The widget "${widget.name}" ${problem}.`);
  if (typeof changes !== 'object' || !changes) throw refuse('takes its attributes as an object');
  const known = Object.keys(defaultsOf(widget));
  const next = { ...stored };
  for (const [name, value] of Object.entries(changes as Record<string, unknown>)) {
    if (!known.includes(name))
      throw refuse(`has no attribute "${name}". Add it to "attributes", or check its spelling`);
    if (value == null) delete next[storedName(name)];
    else if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean')
      next[storedName(name)] = String(value);
    else throw refuse(`cannot store "${name}". Use a string, a number or a boolean`);
  }
  return next;
}

/**
 * The stored attributes of a new widget. They include the defaults, so that the code which publishes the document need
 * not know them.
 */
export function newStored(widget: Widget, attributes: unknown): Stored {
  return withChanges(
    widget,
    withChanges(widget, { class: widget.className }, defaultsOf(widget)),
    attributes,
  );
}
