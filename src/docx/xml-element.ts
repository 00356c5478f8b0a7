import { BuilderElement, type XmlComponent } from 'docx';

type Values = Record<string, string | number>;

/** An element of Word's main namespace, for what the `docx` library has no class for. */
export const xmlElement = (name: string, values: Values = {}, children: (XmlComponent | false)[] = []) =>
  new BuilderElement({
    name: `w:${name}`,
    attributes: Object.fromEntries(
      Object.entries(values).map(([key, value]) => [key, { key: `w:${key}`, value }]),
    ),
    children: children.filter((child) => !!child),
  });
