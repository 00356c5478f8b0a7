// What a colleague's suggestion may bring into the document: all that typing and the toolbar make, and nothing that
// runs, loads unseen or lies over the page.
import { FLAGS, isSafeLink } from '../document/style.js';

const TEXT_ELEMENT =
  /^(?:paragraph|heading[1-6]|codeBlock|caption|html(?:P|H[1-6]|DivParagraph|Pre|Dt|Dd|Figcaption))$/;
const OTHER_ELEMENT =
  /^(?:blockQuote|table(?:Row|Cell)?|image(?:Block|Inline)|horizontalLine|html(?:Div|Section|Article|Aside|Dl|Figure))$/;

export const isTextElementName = (name: string) => TEXT_ELEMENT.test(name);
export const isHarmlessElement = (name: string) => TEXT_ELEMENT.test(name) || OTHER_ELEMENT.test(name);

const CSS_PROPERTY =
  /^(?:color|background(?:-color)?|(?:font|text|border|padding|list-style)(?:-[\w-]+)?|line-height|letter-spacing|width|height|vertical-align|white-space|float|aspect-ratio|margin(?:-\w+)?)$/;
const HTML_ATTRIBUTE =
  /^(?:lang|dir|title|translate|align|valign|scope|rel|target|border|cell(?:padding|spacing)|width|height)$/;
export const RASTER_IMAGE = /^data:image\/(?:png|jpeg|gif|webp|avif)[;,]/i;

const isText = (value: unknown): value is string => typeof value === 'string';
/** With no function but those of colours, and nothing negative, which could pull it over other text. */
const isCss = (value: unknown) =>
  isText(value) &&
  /^[\w\s#%.,'"/-]*$/.test(value.replace(/\b(?:rgb|hsl)a?\(([^()]*)\)/g, '$1')) &&
  !/(?:^|\s)-\.?\d/.test(value);
const isWord = (value: unknown) => isText(value) && /^[\w-]{1,100}$/.test(value);
const isAmount = (most: number) => (value: unknown) => Number(value) >= 0 && Number(value) <= most;
const isRecordOf = (value: unknown, accepts: (name: string, value: unknown) => boolean) =>
  typeof value === 'object' && !!value && Object.entries(value).every(([name, each]) => accepts(name, each));

const isHtml = (value: unknown) =>
  isRecordOf(value, (part, each) => {
    if (part === 'classes') return Array.isArray(each) && each.every(isText);
    if (part === 'styles') return isRecordOf(each, (name, css) => CSS_PROPERTY.test(name) && isCss(css));
    return (
      part === 'attributes' && isRecordOf(each, (name, text) => HTML_ATTRIBUTE.test(name) && isText(text))
    );
  });

const RULES: [RegExp, (value: unknown) => boolean][] = [
  [new RegExp(`^(?:${FLAGS.join('|')}|listReversed)$`), (value) => typeof value === 'boolean'],
  [/^linkHref$/, (value) => isText(value) && isSafeLink(value)],
  [/^src$/, (value) => isText(value) && (isSafeLink(value) || RASTER_IMAGE.test(value))],
  [/^alt$/, isText],
  [/^(?:font(?:Background)?Color|blockIndent|resized(?:Width|Height))$/, isCss],
  [/^(?:list(?:ItemId|Type|Style)|alignment|language|imageStyle|tableCellType)$/, isWord],
  [
    /^(?:listIndent|colspan|rowspan|heading(?:Rows|Columns))$/,
    (value) => Number.isInteger(value) && isAmount(1000)(value),
  ],
  [/^(?:listStart|width|height)$/, isAmount(1e6)],
  [/^html(?:\w+Attributes|Span|A|Mark|Small|Abbr|Cite|Kbd|Q|Strong|B|Em|I|U|S|Code|Sub|Sup)$/, isHtml],
];

export const isHarmlessAttribute = (name: string, value: unknown) =>
  RULES.some(([pattern, accepts]) => pattern.test(name) && accepts(value));
