import ckeditorCss from 'ckeditor5/ckeditor5.css';
import contentCss from './content.css';
import mediaCss from './media/media.css';
import themeCss from './theme.css';

let sheet: CSSStyleSheet | undefined;

/** One constructed sheet for all editors. Unlike a `<style>`, it needs no exception in a Content-Security-Policy. */
export function adoptEditorStyles(root: ShadowRoot): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(ckeditorCss + themeCss + contentCss + mediaCss);
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
}
