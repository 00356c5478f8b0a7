import ckeditorCss from 'ckeditor5/ckeditor5.css';
import contentCss from './content.css';
import mediaCss from './media/media.css';
import themeCss from './theme.css';

const EDITOR_CSS = [ckeditorCss, themeCss, contentCss, mediaCss].join('');

/**
 * The constructed style sheets, by their CSS text. All editors share them. Unlike a `<style>`, such a sheet needs no
 * exception in a Content-Security-Policy.
 */
const sheets = new Map<string, CSSStyleSheet>();

function sheetOf(css: string): CSSStyleSheet {
  let sheet = sheets.get(css);
  if (!sheet) {
    sheets.set(css, (sheet = new CSSStyleSheet()));
    sheet.replaceSync(css);
  }
  return sheet;
}

/** Adds CKEditor's styles and our theme to a shadow root, in front of the sheets that may override them. */
export function adoptEditorStyles(root: ShadowRoot): void {
  const sheet = sheetOf(EDITOR_CSS);
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
}

/** Adds the styles of a feature that loads on demand to the shadow root that holds `element`. */
export function adoptLateStyles(element: Element, css: string): void {
  const [root, sheet] = [element.getRootNode() as ShadowRoot, sheetOf(css)];
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
