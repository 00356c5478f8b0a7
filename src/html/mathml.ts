// Reads the few facts that every editor needs from the HTML of a `<math>` element. It is part of a page's first load.

const NAMED: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00a0' };

/** Decodes the character references that a browser or Temml writes. */
export const decodeWritten = (text: string) =>
  text.replace(/&(?:(\w+)|#(\d{1,6}|x[\da-f]{1,5}));/gi, (all, name?: string, code?: string) =>
    name ? (Object.hasOwn(NAMED, name) ? NAMED[name]! : all) : String.fromCodePoint(Number(`0${code}`)),
  );

/** Matches the classes of an element in which Wikipedia or KaTeX puts a `<math>` and a drawing of it. */
export const EQUATION_WRAPPER = /(?:^|\s)(?:mwe-math-element|katex)(?:\s|$)/;

const ANNOTATION = /<annotation\s[^<>]*?encoding="(?:application\/x-(?:la)?tex|(?:la)?tex)"[^<>]*>([^<]*)</i;

export const isDisplayed = (mathml: string) =>
  /^<math(?:\s+[^\s=>]+="[^"]*")*?\s+display="block"/.test(mathml);

/** The LaTeX that an equation was made from, if it says so. */
export function latexIn(mathml: string): string | undefined {
  const latex = decodeWritten(ANNOTATION.exec(mathml)?.[1] ?? '');
  return latex.trim() ? latex : undefined;
}

/** An equation for a place that shows only text: its LaTeX between dollars, or else the signs that it has. */
export function equationAsText(mathml: string): string {
  const signs = () => decodeWritten(mathml.replace(/<annotation[^]*|<[^<>]*>/g, ' '));
  const fence = isDisplayed(mathml) ? '$$' : '$';
  return fence + (latexIn(mathml) ?? signs()).replace(/\s+/g, ' ').trim() + fence;
}
