// Decides which elements and attributes of CKEditor's model may appear in a colleague's suggestion. The
// names written out in this file belong to the editor's built-in features. The names for General HTML Support, the
// CKEditor plugin that keeps all other HTML, are derived from the allow list `SUGGESTED_MARKUP`.
import { cleanMathml, parseMathml, writeMathml } from '../../html/clean-mathml.js';
import { OF_NUMBERING, REFERENCE, UNLISTED } from '../../html/numbering-attributes.js';
import { EDITOR_CLASS, MAX_SPAN, SUGGESTED_MARKUP, allowsStyle } from '../../html/policy/outside-content.js';
import { isRasterDataUrl, isSafeLink } from '../../html/policy/urls.js';
import { fields, listOf } from '../../protocol/checks.js';
import { EQUATION, textOfEquation } from '../document/equations.js';
import {
  CONTENTS,
  type GeneralHtmlValue,
  modelNameOf,
  partsOf,
  valueOfParts,
} from '../document/general-html.js';
import { STRAY_HEADER } from '../document/grid.js';
import { LIST_SEPARATOR } from '../document/list-separator.js';
import { MARKDOWN, NOTE_ID } from '../document/notes.js';
import { type Attributes, FLAGS } from '../document/style.js';
import { isNoteLabel } from './harmless-notes.js';
import type { NewElement } from './content.js';

const modelNames = (tags: string[]) => tags.map(modelNameOf).join('|');

const TEXT_ELEMENT = new RegExp(
  `^(?:paragraph|heading[1-6]|codeBlock|caption|htmlDivParagraph|${modelNames(SUGGESTED_MARKUP.textTags)})$`,
);
const OTHER_ELEMENT = new RegExp(
  `^(?:blockQuote|table(?:Row|Cell)?|image(?:Block|Inline)|horizontalLine|${CONTENTS}|${LIST_SEPARATOR}|${modelNames(SUGGESTED_MARKUP.wrapperTags)})$`,
);

export const isTextElementName = (name: string) => TEXT_ELEMENT.test(name);
export const isHarmlessElement = (name: string) => TEXT_ELEMENT.test(name) || OTHER_ELEMENT.test(name);

const isText = (value: unknown): value is string => typeof value === 'string';
const isCss = (value: unknown) => isText(value) && SUGGESTED_MARKUP.allowsStyleValue(value);
const isWord = (value: unknown) => isText(value) && /^[\w-]{1,100}$/.test(value);
const isAmount = (most: number) => (value: unknown) => Number(value) >= 0 && Number(value) <= most;
const isRecordOf = (value: unknown, accepts: (name: string, value: unknown) => boolean) =>
  typeof value === 'object' && !!value && Object.entries(value).every(([name, each]) => accepts(name, each));

const ATTRIBUTES = [...SUGGESTED_MARKUP.attributes, ...OF_NUMBERING, REFERENCE, UNLISTED];

/** The styles that show the number of a heading or a clause. */
const showsNumber = (name: string, css: string) =>
  name === 'display'
    ? css === 'list-item'
    : name === 'list-style-type' && /^'(?:[^'\\;\n]|\\[\da-f]{6}){0,200}'$/.test(css);

const isEntry = fields({
  depth: isAmount(6),
  href: (href) => isText(href) && href.startsWith('#'),
  text: isText,
});

/** Checks the value in which General HTML Support keeps the classes, styles and attributes of one element. */
const isHtml = (value: unknown, moreAttributes: string[] = []) =>
  isRecordOf(value, (part, each) => {
    if (part === 'classes')
      return Array.isArray(each) && each.every((name) => isText(name) && !EDITOR_CLASS.test(name));
    if (part === 'styles')
      return isRecordOf(
        each,
        (name, css) => isText(css) && (allowsStyle(name, css) || showsNumber(name, css)),
      );
    return (
      part === 'attributes' &&
      isRecordOf(each, (name, text) => [...ATTRIBUTES, ...moreAttributes].includes(name) && isText(text))
    );
  });

const attributeIn = (value: unknown, name: string) => (value as GeneralHtmlValue).attributes?.[name] ?? '';

/** Each row has a pattern for the names of model attributes, and a check of their value. */
const RULES: [RegExp, (value: unknown) => boolean][] = [
  [
    new RegExp(`^(?:${FLAGS.join('|')}|listReversed|${STRAY_HEADER})$`),
    (value) => typeof value === 'boolean',
  ],
  [/^linkHref$/, (value) => isText(value) && isSafeLink(value)],
  [/^src$/, (value) => isText(value) && (isSafeLink(value) || isRasterDataUrl(value))],
  [/^alt$/, isText],
  [/^(?:font(?:Background)?Color|blockIndent|resized(?:Width|Height))$/, isCss],
  [/^(?:list(?:ItemId|Type|Style)|alignment|language|imageStyle|tableCellType)$/, isWord],
  [
    /^(?:listIndent|colspan|rowspan|heading(?:Rows|Columns))$/,
    (value) => Number.isInteger(value) && isAmount(MAX_SPAN)(value),
  ],
  [/^(?:listStart|width|height)$/, isAmount(1e6)],
  [/^levels$/, isWord],
  [/^entries$/, listOf(isEntry)],
  // An id can shadow one of the page's own, so only a heading may get one, as the target of links.
  [/^htmlH\dAttributes$/, (value) => isHtml(value, ['id'])],
  // The same goes for a footnote, whose id must look like one.
  [/^htmlLiAttributes$/, (value) => isHtml(value, ['id']) && NOTE_ID.test(attributeIn(value, 'id'))],
  // The id of a clause must look like that of a cross-reference's target.
  [/^htmlLiAttributes$/, (value) => isHtml(value, ['id']) && /^_Ref\d+$/.test(attributeIn(value, 'id'))],
  [/^htmlSectionAttributes$/, (value) => isHtml(value, ['data-footnotes'])],
  [
    /^htmlDivAttributes$/,
    (value) => isHtml(value, [MARKDOWN.label]) && isNoteLabel(attributeIn(value, MARKDOWN.label)),
  ],
  [new RegExp(`^(?:html\\w+Attributes|${modelNames(SUGGESTED_MARKUP.inlineTags)})$`), isHtml],
];

export const isHarmlessAttribute = (name: string, value: unknown) =>
  RULES.some(([pattern, accepts]) => pattern.test(name) && accepts(value));

/** The harmless part of a block's markup, and any part that the markup `known` has too. It is null if there is none. */
export function harmlessPartOf(name: string, value: unknown, known?: unknown): unknown {
  const isAllowed = (part: string) =>
    partsOf(known).includes(part) || isHarmlessAttribute(name, JSON.parse(part));
  return valueOfParts(partsOf(value).filter(isAllowed));
}

/** Matches one equation in Markdown, and nothing beside it. */
const MARKDOWN_EQUATION = /^(?:\$\$(?:(?!\$\$).)+\$\$|\$`[^`]+`\$|\$(?:\\.|[^$\\])+\$)$/;

/** The harmless form of an equation's own attributes, or undefined if the element is no equation. */
export function harmlessEquationOf({ name, attributes }: NewElement): Attributes | undefined {
  const { mathml, kind, source } = attributes;
  if (name === EQUATION)
    return isText(mathml) ? { mathml: writeMathml(cleanMathml(parseMathml(mathml))) } : undefined;
  return isText(source) && MARKDOWN_EQUATION.test(textOfEquation(name, attributes) ?? '')
    ? { kind, source }
    : undefined;
}
