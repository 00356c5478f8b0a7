import ckeditorCss from 'ckeditor5/ckeditor5.css';
import contentCss from './content.css';
import mediaCss from './media/media.css';
import themeCss from './theme.css';

let sheet: CSSStyleSheet | undefined;
/** The build for script tags starts with the styles of our own features alone. */
let stockCss = ckeditorCss;
/** Those of the packages that the page has named, until all of CKEditor's are there. */
let addedCss: Set<string> | undefined = new Set();

const fill = () =>
  sheet?.replaceSync([stockCss, ...(addedCss ?? []), themeCss, contentCss, mediaCss].join(''));

export function addStockCss(sheets: string[]): void {
  const size = addedCss?.size;
  for (const css of sheets) addedCss?.add(css);
  if (addedCss?.size !== size) fill();
}

export function useAllStockCss(css: string): void {
  addedCss = undefined;
  if (css === stockCss) return;
  stockCss = css;
  fill();
}

/** Puts back what that build left out of our own features' styles. */
export function completeStockCss(insertions: [offset: number, css: string][]): void {
  if (stockCss !== ckeditorCss) return;
  const pieces = insertions.map(([to, css], nth) => ckeditorCss.slice(insertions[nth - 1]?.[0], to) + css);
  stockCss = pieces.join('') + ckeditorCss.slice(insertions.at(-1)?.[0]);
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

const lateSheets = new Map<string, CSSStyleSheet>();

/** The same for the styles of a feature that loads later. */
export function adoptLateStyles(element: Element, css: string): void {
  const root = element.getRootNode() as ShadowRoot;
  const late = lateSheets.get(css) ?? new CSSStyleSheet();
  if (!lateSheets.has(css)) lateSheets.set(css, late).get(css)!.replaceSync(css);
  if (!root.adoptedStyleSheets.includes(late)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, late];
}
