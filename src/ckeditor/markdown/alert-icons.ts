const RING = 'M10 2a8 8 0 1 0 0 16 8 8 0 0 0 0-16m0 1.5a6.5 6.5 0 1 1 0 13 6.5 6.5 0 0 1 0-13';
const exclamation = (top: number) => `M9.2 ${top}h1.6v4.2H9.2zm0 5.4h1.6v1.6H9.2z`;

/** For each kind of alert, an outline on a grid of 20 by 20 that is filled by the even-odd rule. */
const OUTLINES = {
  note: `${RING}M9.2 6h1.6v1.6H9.2zm0 2.8h1.6V14H9.2z`,
  tip: 'M10 2a5.5 5.5 0 0 0-3.3 9.9V15h6.6v-3.1A5.5 5.5 0 0 0 10 2m0 1.5a4 4 0 0 1 1.8 7.6v2.4H8.2v-2.4A4 4 0 0 1 10 3.5M7.7 16.5h4.6V18H7.7z',
  important: `M2 2.5h16v13H9.5L5.5 19v-3.5H2zM3.5 4v10H7v1.7L8.9 14h7.6V4z${exclamation(5.5)}`,
  warning: `M10 1.5l9.3 16.5H.7zm0 3.1L3.3 16.5h13.4z${exclamation(8.4)}`,
  caution: `M6.7 2h6.6L18 6.7v6.6L13.3 18H6.7L2 13.3V6.7zm.6 1.5L3.5 7.3v5.4l3.8 3.8h5.4l3.8-3.8V7.3l-3.8-3.8z${exclamation(6.4)}`,
};

export type AlertKind = keyof typeof OUTLINES;

export const iconOf = (kind: AlertKind) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20"><path fill-rule="evenodd" d="${OUTLINES[kind]}"/></svg>`;

/** In the text, an icon is a clip path. A page's Content-Security-Policy may forbid an image with a `data:` address. */
export const ALERT_ICON_CSS = Object.entries(OUTLINES)
  .map(([kind, outline]) => `.ck-content [data-alert=${kind}]::after{clip-path:path(evenodd,"${outline}")}`)
  .join('');
