import { html } from 'lit';

const PATHS = {
  close: 'M4 4l8 8M12 4l-8 8',
  check: 'M3 8.5l3.2 3.2L13 4.8',
  up: 'M4 10l4-4 4 4',
  down: 'M4 6l4 4 4-4',
  maximise: 'M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5l-4 4M2.5 13.5l4-4',
  restore: 'M13.5 6.5h-4v-4M2.5 9.5h4v4M9.5 6.5l4-4M6.5 9.5l-4 4',
  spark: 'M8 1.8l1.6 4.6 4.6 1.6-4.6 1.6L8 14.2 6.4 9.6 1.8 8l4.6-1.6z',
  warning: 'M8 2.2l6.2 11H1.8zM8 6.5v3M8 11.4v.1',
  edit: 'M2.5 13.5l.7-3L10.7 3 13 5.3l-7.5 7.5z',
  review: 'M2 4l1.2 1.2L5.5 3M2 11l1.2 1.2L5.5 10M8 4.2h6M8 11.2h6',
  chat: 'M2.5 3h11v8h-6l-3 2.7V11h-2z',
  attach: 'M13.2 7.6l-5.3 5.3a3.2 3.2 0 01-4.6-4.6l5.5-5.4a2.1 2.1 0 013 3L6.5 11.2a1 1 0 01-1.5-1.5l4.8-4.8',
  reply: 'M6.5 3.5l-4 4 4 4M2.8 7.5h6.7a4 4 0 014 4v1',
  plus: 'M8 3v10M3 8h10',
  history: 'M8 2.2a5.8 5.8 0 100 11.6A5.8 5.8 0 008 2.2zM8 5v3.2l2 1.3',
  trash: 'M3 4.5h10M6.3 4.5v-2h3.4v2M4.3 4.5l.5 9h6.4l.5-9',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1',
  more: 'M3 7.5a.5.5 0 100 1 .5.5 0 000-1M8 7.5a.5.5 0 100 1 .5.5 0 000-1M13 7.5a.5.5 0 100 1 .5.5 0 000-1',
  filter: 'M2.5 4h11M4.5 8h7M6.5 12h3',
  retry: 'M13 8a5 5 0 11-1.6-3.7L13 5.8M13 2.6v3.2H9.8',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName) {
  return html`<svg
    viewBox="0 0 16 16"
    aria-hidden="true"
    ?data-mirrors=${name === 'reply' || name === 'review'}
  >
    <path d=${PATHS[name]} />
  </svg>`;
}
