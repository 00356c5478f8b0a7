import { html, nothing } from 'lit';
import { type Change, effectsOf } from '../../edits/changes/change.js';
import { type DiffPart, diffOfChange, summariesOfChange } from '../../edits/changes/diff-parts.js';
import { type Translate, summaryText } from '../../i18n/index.js';
import { diffView, paragraphView, paragraphsOf } from './diff-view.js';

/** Of words that stay as they are, a card shows only the start. */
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

/** The cells of a row or a column that goes, in one line. */
function inOneLine(paragraphs: DiffPart[][]): DiffPart[][] {
  const bar: DiffPart = { type: 'removed', text: '  |  ' };
  return paragraphs.flat().every(({ type }) => type === 'removed')
    ? [paragraphs.flatMap((parts, at) => (at ? [bar, ...parts] : parts))]
    : paragraphs;
}

/** What a change does: a sentence on what its words do not show, and those words. */
export function changeView(t: Translate, change: Change, parts = diffOfChange(change, true)) {
  const summaries = summariesOfChange(change);
  if (!summaries.length) return diffView(parts);
  const all = paragraphsOf(parts).map(shortened);
  const paragraphs =
    all.length && change.edits.some((edit) => edit.type === 'cut' && edit.part !== 'image')
      ? inOneLine(all)
      : all;
  // Only words that stay may go unshown.
  const shown = paragraphs.filter(
    (each, at) => at < MOST_PARAGRAPHS || each.some(({ type, traits }) => traits ?? type !== 'same'),
  );
  const notes = effectsOf(change).flatMap((effect) => effect.notes ?? []);
  return html`<p class="summary" dir="auto">
      ${summaries.map((summary) => summaryText(t, summary)).join('. ')}
    </p>
    ${shown.map(paragraphView)}${notes.map((note) => paragraphView([{ type: 'same', text: note }]))}
    ${shown.length < paragraphs.length ? html`<p class="muted">${t('more', { count: paragraphs.length - shown.length })}</p>` : nothing}`;
}
