// How the tree holds the HTML that no feature of the editor handles. The forms are those of CKEditor's General HTML Support.

import { writeStyle } from '../../html/style.js';

/**
 * The attributes, styles and classes that no editor feature handles, in the form that CKEditor's General HTML Support
 * stores.
 */
export interface GeneralHtmlValue {
  attributes?: Record<string, string>;
  styles?: Record<string, string>;
  classes?: string[];
}

/** The model's element for a table of contents, which has the attributes `levels` and `entries`. */
export const CONTENTS = 'tableOfContents';

/** The model's name for a tag that no feature of the editor handles, such as `htmlSpan` for `span`. */
export const modelNameOf = (tag: string) => `html${tag[0]!.toUpperCase()}${tag.slice(1)}`;

export const tagOf = (modelName: string) => /^html([A-Z][a-z]*)$/.exec(modelName)?.[1]!.toLowerCase();

/**
 * The name of the model attribute in which CKEditor keeps the classes, styles and other attributes of an HTML
 * tag.
 */
export const htmlAttributesKey = (tag: string) => `html${tag[0]!.toUpperCase()}${tag.slice(1)}Attributes`;

/** Turns a value that General HTML Support stores back into the attributes of an HTML tag. */
export function tagAttributesOf(leftovers: unknown): Record<string, string> {
  const { attributes, styles, classes } = (leftovers ?? {}) as GeneralHtmlValue;
  return {
    ...(classes && { class: classes.join(' ') }),
    ...(styles && { style: writeStyle(Object.entries(styles)) }),
    ...attributes,
  };
}

/** Whether a model attribute holds a `GeneralHtmlValue` for a block's own tag. */
export const holdsBlockMarkup = (name: string) => /^html\w+Attributes$/.test(name);

/** Splits a value into its classes, styles and attributes, each as a value of its own in JSON. */
export function partsOf(value: unknown): string[] {
  return Object.entries(Object(value) as object).flatMap(([group, each]: [string, unknown]) =>
    Array.isArray(each)
      ? each.map((name: unknown) => JSON.stringify({ [group]: [name] }))
      : Object.entries(Object(each) as object).map(([key, text]: [string, unknown]) =>
          JSON.stringify({ [group]: { [key]: text } }),
        ),
  );
}

/** The inverse of `partsOf`. It is null for no parts. Of two parts for one style or attribute, the later counts. */
export function valueOfParts(parts: string[]): GeneralHtmlValue | null {
  const value: GeneralHtmlValue = {};
  for (const { classes, styles, attributes } of [...new Set(parts)].map(
    (part) => JSON.parse(part) as GeneralHtmlValue,
  )) {
    if (classes) value.classes = [...(value.classes ?? []), ...classes];
    if (styles) value.styles = { ...value.styles, ...styles };
    if (attributes) value.attributes = { ...value.attributes, ...attributes };
  }
  return parts.length ? value : null;
}
