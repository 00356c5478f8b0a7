/** The declarations of a `style` attribute, by property. */
export function parseStyle(style: string): Record<string, string> {
  const declarations = style.match(/(?:"[^"]*"|'[^']*'|\([^()]*\)|[^;])+/g) ?? [];
  return Object.fromEntries(
    declarations.flatMap((declaration) => {
      const colon = declaration.indexOf(':');
      return colon > 0 ? [[declaration.slice(0, colon).trim(), declaration.slice(colon + 1).trim()]] : [];
    }),
  );
}

export const writeStyle = (declarations: [property: string, value: string][]) =>
  declarations.map(([property, value]) => `${property}:${value};`).join('');

/** An attribute's value with its classes or its declarations sorted. */
export function sortedValue(name: string, value: string): string {
  if (name === 'class') return value.split(/\s+/).sort().join(' ');
  return name === 'style' ? writeStyle(Object.entries(parseStyle(value)).sort()) : value;
}
