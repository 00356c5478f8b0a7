// The policy for HTML that comes from outside the editor or is shown outside it, with one row for each purpose.
// The policy for the page's own HTML is in `page-content.ts`, and for URLs in `urls.ts`.
import { names } from '../elements.js';
import { isSafeLink } from './urls.js';

/** The most rows or columns that a cell may span. Tables are laid out cell by cell, so a huge span would hang the page. */
export const MAX_SPAN = 1000;

const isNumber = (value: string) => /^\d+$/.test(value);
const isSpan = (value: string) => isNumber(value) && Number(value) <= MAX_SPAN;

/** A model's reply, an attached file, or the HTML in a colleague's AI suggestion: plain, semantic markup only. A
 * `<math>` follows `mathml.ts`.
 */
export const REPLY = {
  blockTags: names('p h1 h2 h3 h4 h5 h6 ul ol li blockquote pre hr table caption thead tbody tfoot tr th td'),
  inlineTags: names('a b strong i em u s del strike sub sup code br img'),
  /** These elements are not kept, but they separate blocks: each becomes a paragraph unless it holds blocks. */
  wrapperTags: names('div section article main header footer aside figure figcaption dl dt dd'),
  /** These elements are removed with their content. Any element that is in no list is replaced by its content. */
  droppedTags: names(
    'script style title template iframe object svg noscript textarea select video audio head',
  ),
  /** Synonyms are written as the tag that the editor uses for the same formatting. */
  renamedTags: new Map(Object.entries({ b: 'strong', i: 'em', del: 's', strike: 's' })),
  /** Each allowed attribute has a check of its value and its element. The caller's `ImageRule` judges `src`. */
  attributes: new Map<string, (value: string, tag: string) => boolean>([
    ['href', (value, tag) => tag === 'a' && isSafeLink(value)],
    ['src', (_value, tag) => tag === 'img'],
    ['alt', (_value, tag) => tag === 'img'],
    ['title', () => true],
    // New paragraphs from a Word file may have the marks of footnotes.
    ['role', (value, tag) => tag === 'a' && value === 'doc-noteref'],
    ['id', (value, tag) => tag === 'a' && /^(?:user-content-fn|fn|note)ref-[a-z\d]{5}$/.test(value)],
    ['colspan', isSpan],
    ['rowspan', isSpan],
    ['start', isNumber],
    ['class', (value, tag) => tag === 'code' && /^language-[\w+#-]+$/.test(value)],
  ]),
};

/** The source of a note's mark or of an equation, on one line and with nothing beside it. */
const BOX_SOURCES = new Map([
  ['footnote', /^\[\^[^\s[\]<>\\]{1,100}\]$/],
  ['math', /^(?:\$\$(?:(?!\$\$).)+\$\$|\$`[^`\r\n]+`\$|\$(?:\\.|[^$\\\r\n])+\$)$/],
]);

/** A Markdown document has an empty `<span>` with these attributes for a mark or an equation, which a reply may keep. */
export const MARKDOWN_BOX = {
  kind: 'data-markdown',
  source: 'data-markdown-source',
  isAllowed(kind = '', encoded = ''): boolean {
    try {
      return !!BOX_SOURCES.get(kind)?.test(decodeURIComponent(encoded));
    } catch {
      return false;
    }
  },
};

/** The other elements of HTML. A reply loses their tags and keeps their content, whereas an unknown tag may be text. */
export const OTHER_KNOWN_TAGS =
  names(`abbr address area base bdi bdo big body button canvas center cite col colgroup
  data details dfn dialog embed fieldset font form html input ins kbd label legend link map mark menu meta meter nav
  option output picture progress q rp rt ruby samp small source span summary time track tt var wbr`);

const REPLY_TAGS = [...REPLY.blockTags, ...REPLY.inlineTags, ...REPLY.wrapperTags];

/** The tags and attributes of `REPLY` as plain lists, for DOMPurify. */
export const REPLY_NAMES = { tags: REPLY_TAGS, attributes: [...REPLY.attributes.keys()] };

/** HTML that the page makes to show in the chat. It never enters the document, so it may have more than a reply. */
export const CHAT_WIDGET = {
  tags: [...REPLY_TAGS, ...names('span small mark details summary')],
  // No check of values follows here, so the `id` and `role` of a footnote's mark would be allowed for anything.
  attributes: names('href src alt title colspan rowspan start class style open width height'),
  /** A `style` attribute that matches is removed, because it could load a file. A backslash could hide those words. */
  deniedStyle: /url|image|src|\\/i,
};

/**
 * A version of the document that is only shown, as in the history. To look as it did in the editor, it keeps all that
 * DOMPurify finds safe, except forms, media players, style sheets, dialogs, popovers, ids and names. Inline styles
 * stay, so it must be shown in a box with `contain: paint`, or it could cover the page.
 */
export const READ_ONLY = {
  deniedTags: names('style form input button select textarea dialog video audio'),
  deniedAttributes: names('id name popover'),
};

/** HTML that becomes a Word file. Only text and known formatting are ever written, so nothing needs to be denied. */
export const WORD_EXPORT = {
  /** These elements are left out silently, because a browser does not show them either. */
  droppedTags: names('head title script style template noembed noframes datalist rp'),
  /** These elements are left out with a warning, because only a browser can draw them. */
  embedTags: names('iframe video audio embed oembed svg canvas'),
};

/**
 * The markup in a colleague's suggestion, and in the HTML that a reply writes for blocks. It may have more than a reply's
 * Markdown, such as colours and sizes. Nothing is allowed that runs, loads unseen or covers the page. `edits/changes/harmless.ts` applies this row
 * to CKEditor's model.
 */
export const SUGGESTED_MARKUP = {
  /** These elements hold text, and are kept by General HTML Support. */
  textTags: names('p h1 h2 h3 h4 h5 h6 pre dt dd figcaption summary legend'),
  wrapperTags: names('div section article aside dl figure details address header footer nav fieldset'),
  inlineTags: names(
    'span a mark small abbr cite kbd q strong b em i u s code sub sup dfn samp var time ins del bdi',
  ),
  attributes: names(
    `lang dir title translate align valign scope rel target border cellpadding cellspacing width height open role
    aria-label datetime headers`,
  ),
  styleProperty:
    /^(?:color|background(?:-color)?|(?:font|text|border|padding|list-style)(?:-[\w-]+)?|line-height|letter-spacing|width|height|vertical-align|white-space|float|aspect-ratio|margin(?:-\w+)?)$/,
  /** A CSS value may call no function but a colour's, and have no negative number, which could pull it over other text. */
  allowsStyleValue: (value: string) =>
    /^[\w\s#%.,'"/-]*$/.test(value.replace(/\b(?:rgb|hsl)a?\(([^()]*)\)/g, '$1')) &&
    // CSS needs no space before a number, as in `0-9em`. A hyphen within a name, as in `Helvetica-55`, is no sign.
    !/-\.?\d/.test(value.replace(/\b[a-z_][\w-]*/gi, '')),
};

/** Matches a class of the editor's own. Some of those cover the page, and others would pose as its previews. */
export const EDITOR_CLASS = /(?:^|\s)(?:ck(?:\s|$|-(?!list-|table-))|rte-)/;

/** The largest length that a style may have, by its unit. A width or a height may be ten times that. */
const LARGEST: Record<string, number> = {
  '': 1000,
  px: 400,
  pt: 300,
  em: 25,
  rem: 25,
  ex: 50,
  ch: 50,
  '%': 400,
  cm: 10,
  mm: 100,
  in: 4,
};

/** Whether `SUGGESTED_MARKUP` allows a CSS declaration. A huge padding or shadow would cover the text around it. */
export function allowsStyle(property: string, value: string): boolean {
  if (!SUGGESTED_MARKUP.styleProperty.test(property) || !SUGGESTED_MARKUP.allowsStyleValue(value))
    return false;
  const lengths = [
    ...value.replace(/#\w+|"[^"]*"|'[^']*'/g, '').matchAll(/(?<![\w-])([\d.]+(?:e\d+)?)([a-z%]*)/gi),
  ];
  const isSize = /^(?:width|height|aspect-ratio)$/.test(property);
  const divisor = /^(?:padding|border(?!-radius)|text-shadow)/.test(property) ? 4 : 1;
  return lengths.every(([, amount, unit = '']) => {
    const largest = LARGEST[unit.toLowerCase()];
    return (
      largest !== undefined && Number(amount) <= (isSize ? 10 * largest : largest / (unit ? divisor : 1))
    );
  });
}

/** What the HTML of a `set-html` operation may have besides that. `clean-markup.ts` applies this row. */
export const BLOCK_MARKUP = {
  tags: [
    ...REPLY_TAGS,
    ...SUGGESTED_MARKUP.textTags,
    ...SUGGESTED_MARKUP.wrapperTags,
    ...SUGGESTED_MARKUP.inlineTags,
    ...names('acronym bdo big center col colgroup font hgroup label tt'),
  ],
  /** These elements are allowed only with an address that may be loaded. */
  embedTags: names('iframe video audio source track oembed'),
  attributes: names('reversed sandbox type cite color controls allowfullscreen loading kind srclang label'),
  /** A data attribute that the document uses may have a new value, if that can be neither an address nor code. */
  dataValue: /^[\p{L}\p{N} _.,-]{0,100}$/u,
  sizedTags: names('img iframe video hr table tr td th'),
  loadingAttributes: names('src srcset poster url background'),
  /** These attributes and styles may stay on the elements that have them, but are never copied to others. */
  hidingAttributes: names('hidden popover'),
  coveringStyle:
    /^(?:position|top|left|right|bottom|inset|z-index|transform|translate|scale|opacity|visibility|clip)|^display:none|[:\s]-[\d.]|\dv[whm]/i,
};
