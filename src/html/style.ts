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
