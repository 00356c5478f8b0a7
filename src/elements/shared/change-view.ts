import { html, nothing } from 'lit';
import { type Change, effectsOf } from '../../edits/changes/change.js';
import { type DiffPart, diffOfChange, summariesOfChange } from '../../edits/changes/diff-parts.js';
import { type Translate, summaryText } from '../../i18n/index.js';
import { diffView, paragraphView, paragraphsOf } from './diff-view.js';

/** The most characters that a card shows of a paragraph whose words do not change. */
const MOST_KEPT = 120;
const MOST_PARAGRAPHS = 6;

function shortened(parts: DiffPart[]): DiffPart[] {
  const isKept = parts.length === 1 && parts[0]!.type === 'same' && parts[0]!.text.length > MOST_KEPT;
  return isKept
    ? [
        {
          ...parts[0]!,
          text: `${parts[0]!.text
            .slice(0, MOST_KEPT)
            .replace(/\s\S*$/, '')
            .toWellFormed()}…`,
        },
      ]
    : parts;
}

/** Joins the cells of a deleted row or column into one line. */
function inOneLine(paragraphs: DiffPart[][]): DiffPart[][] {
  const bar: DiffPart = { type: 'removed', text: '  |  ' };
  return paragraphs.flat().every(({ type }) => type === 'removed')
    ? [paragraphs.flatMap((parts, at) => (at ? [bar, ...parts] : parts))]
    : paragraphs;
}

/** Shows the diff of a change. A change of formatting or structure also gets a summary, such as "Make bold". */
export function changeView(t: Translate, change: Change, parts = diffOfChange(change, true)) {
  const summaries = summariesOfChange(change);
  if (!summaries.length) return diffView(parts);
  const all = paragraphsOf(parts).map(shortened);
  const paragraphs =
    all.length && change.edits.some((edit) => edit.type === 'cut' && edit.part !== 'image')
      ? inOneLine(all)
      : all;
  // A long change is shortened, but only by paragraphs in which nothing changes.
  const shown = paragraphs.filter(
    (each, at) => at < MOST_PARAGRAPHS || each.some(({ type, traits }) => traits ?? type !== 'same'),
  );
  const notes = effectsOf(change).flatMap((effect) => effect.notes ?? []);
  // A picture from another site is not loaded before it is accepted, since that would tell the site who is reading.
  const pictures = effectsOf(change)
    .flatMap(({ picture }) => picture ?? [])
    .filter(
      (src) =>
        src.startsWith('data:') ||
        (URL.canParse(src, document.baseURI) && new URL(src, document.baseURI).origin === location.origin),
    );
  return html`<p class="summary" dir="auto">
      ${summaries.map((summary) => summaryText(t, summary)).join('. ')}
    </p>
    ${shown.map(paragraphView)}${notes.map((note) => paragraphView([{ type: 'same', text: note }]))}
    ${pictures.map((src) => html`<img class="picture" src=${src} alt="" />`)}
    ${shown.length < paragraphs.length ? html`<p class="muted">${t('more', { count: paragraphs.length - shown.length })}</p>` : nothing}`;
}
