// A start tag that can be edited, and that keeps the spelling of whatever is not changed.

import { withAttributes } from '../../html/tokenizer.js';

const DECLARATION = /(?:\([^)]*\)|&#?\w+;|[^;])+/g;

export class Tag {
  constructor(public html: string) {}

  get name(): string {
    return /^<([^\s/>]*)/.exec(this.html)?.[1]!.toLowerCase() ?? '';
  }

  /** The values are as they were written, with their character references. */
  get attributes(): Map<string, string> {
    const attributes = new Map<string, string>();
    withAttributes(this.html, ({ name, value }) => void attributes.set(name, value));
    return attributes;
  }

  get(name: string): string | undefined {
    return this.attributes.get(name);
  }

  /** Sets an attribute, or removes it if there is no value. */
  set(name: string, value?: string): this {
    const old = this.get(name);
    if (old === value) return this;
    const written = value === undefined ? '' : `${name}="${value.replaceAll('"', '&quot;')}"`;
    this.html =
      old === undefined
        ? this.html.replace(/(?:\s+\/|(?<=["'])\/)?>$/, (end) => ` ${written}${end}`)
        : withAttributes(this.html, (attribute) => (attribute.name === name ? written : undefined));
    return this;
  }

  get classes(): string[] {
    return this.get('class')?.match(/\S+/g) ?? [];
  }

  /** The first class that matches. */
  findClass(pattern: RegExp): RegExpExecArray | undefined {
    return this.classes.map((name) => pattern.exec(name)).find((match) => !!match);
  }

  addClass(name: string, isFirst = false): this {
    const { classes } = this;
    if (classes.includes(name)) return this;
    return this.set('class', (isFirst ? [name, ...classes] : [...classes, name]).join(' '));
  }

  /** Removes the classes that match, and returns the first of these matches. */
  takeClass(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.findClass(pattern);
    if (match) this.set('class', this.classes.filter((name) => !pattern.test(name)).join(' ') || undefined);
    return match;
  }

  get styles(): Map<string, string> {
    const declarations = (this.get('style')?.match(DECLARATION) ?? []).filter((each) => each.includes(':'));
    return new Map(
      declarations.map((each) => {
        const colon = each.indexOf(':');
        return [each.slice(0, colon).trim().toLowerCase(), each.slice(colon + 1).trim()];
      }),
    );
  }

  /** Sets a CSS property, or removes it if there is no value. Returns its former value. */
  setStyle(property: string, value?: string): string | undefined {
    const { styles } = this;
    const old = styles.get(property);
    if (old === value) return old;
    if (value === undefined) styles.delete(property);
    else styles.set(property, value);
    this.set('style', Array.from(styles, (declaration) => declaration.join(':')).join(';') || undefined);
    return old;
  }
}
