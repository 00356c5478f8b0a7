import ckeditorCss from 'ckeditor5/ckeditor5.css';
import contentCss from './content.css';
import mediaCss from './media/media.css';
import themeCss from './theme.css';

let sheet: CSSStyleSheet | undefined;
let stockCss = ckeditorCss;

const fill = () => sheet?.replaceSync(stockCss + themeCss + contentCss + mediaCss);

/** The build for script tags starts with the styles of our own features alone. */
export function useStockCss(css: string): void {
  if (css === stockCss) return;
  stockCss = css;
  fill();
}

/** One constructed sheet for all editors. Unlike a `<style>`, it needs no exception in a Content-Security-Policy. */
export function adoptEditorStyles(root: ShadowRoot): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    fill();
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
}
