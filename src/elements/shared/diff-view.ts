import { html } from 'lit';
import { type DiffPart, sideOf } from '../../edits/changes/diff-parts.js';
import { directionOf } from './direction.js';

export function paragraphsOf(parts: DiffPart[]): DiffPart[][] {
  const paragraphs: DiffPart[][] = [[]];
  for (const { type, text, traits } of parts) {
    text.split('\n\n').forEach((piece, at) => {
      if (at) {
        // A paragraph break that is added or removed within running text is shown as ¶, since it would be invisible
        // otherwise.
        const isWithinText = type !== 'same' && paragraphs.at(-1)!.length && !text.trim();
        if (isWithinText) paragraphs.at(-1)!.push({ type, text: '¶' });
        paragraphs.push([]);
      }
      if (piece) paragraphs.at(-1)!.push({ type, text: piece, traits });
    });
  }
  return paragraphs.filter((paragraph) => paragraph.length);
}

function partView({ type, text, traits }: DiffPart) {
  if (traits) return html`<mark class=${traits.map((trait) => `as-${trait}`).join(' ')}>${text}</mark>`;
  if (type === 'same') return text;
  return type === 'removed' ? html`<del dir="auto">${text}</del>` : html`<ins dir="auto">${text}</ins>`;
}

export function paragraphView(parts: DiffPart[]) {
  const direction = directionOf(sideOf(parts, 'after') || sideOf(parts, 'before'));
  // prettier-ignore
  return html`<p class="prose" dir=${direction}>${parts.map(partView)}</p>`;
}

export function diffView(parts: DiffPart[]) {
  return paragraphsOf(parts).map(paragraphView);
}

export function textView(text: string) {
  return diffView([{ type: 'same', text }]);
}
