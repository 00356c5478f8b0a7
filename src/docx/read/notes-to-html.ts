// Writes the marks and the notes of one version of a file as HTML.

import type { Work } from '../../edits/work.js';
import { backlinkFor, markFor, numeralOf, sectionAttributes } from '../../html/notes.js';
import { writeHtml } from '../../html/serialise.js';
import type { Block, Note } from './model.js';
import { NOTE_KINDS, bodyOf, contentsIn, notesMarkedIn } from './notes.js';
import { HtmlWriter } from './to-html.js';

/** The content of a list item, with the backlink after its last word. */
function withBacklink(html: string, id: string): string {
  const backlink = writeHtml([backlinkFor(id)]);
  if (html.endsWith('</p>')) return `${html.slice(0, -'</p>'.length)}${backlink}</p>`;
  return /(?:<hr>|<\/(?:[ou]l|h\d|pre|figure|blockquote)>)$/.test(html)
    ? `${html}<p>${backlink}</p>`
    : html + backlink;
}

class NotesHtml {
  readonly #places = new Map<Note, { id: string; numeral: string; marks: number }>();
  readonly #contents: Map<Note, Block[]>;

  constructor(blocks: Block[]) {
    this.#contents = contentsIn(blocks);
    const counts = { footnote: 0, endnote: 0 };
    for (const note of this.#contents.size ? notesMarkedIn(blocks) : []) {
      const nth = counts[note.kind]++;
      const id = `${note.kind === 'endnote' ? 'endnote' : 'fn'}${nth + 1}`;
      this.#places.set(note, { id, numeral: numeralOf(note.start + nth, note.style), marks: 0 });
    }
  }

  markOf(note: Note): string {
    const place = this.#places.get(note);
    // Only the first mark has an id, to which the note leads back.
    return place ? writeHtml([markFor(place.id, place.numeral, place.marks++ ? '' : undefined)]) : '';
  }

  /** A section for the footnotes, and one for the endnotes. `write` gives the HTML of a note's blocks. */
  *sections(write: (blocks: Block[]) => Work<string>): Work<string> {
    let html = '';
    for (const kind of NOTE_KINDS) {
      const own = [...this.#places].filter(([note]) => note.kind === kind);
      if (!own[0]) continue;
      const [{ start, style }, { class: name, role }] = [own[0][0], sectionAttributes(kind)];
      html += `<section class="${name}" role="${role}"><hr><ol`;
      html += `${start === 1 ? '' : ` start="${start}"`}${style === 'decimal' ? '' : ` style="list-style-type:${style};"`}>`;
      for (const [note, { id }] of own) {
        html += `<li id="${id}">${withBacklink(yield* write(this.#contents.get(note) ?? []), id)}</li>`;
        yield;
      }
      html += '</ol></section>';
    }
    return html;
  }
}

/** The HTML of a body and of the notes that follow it among `blocks`. `targets` are as for `HtmlWriter`. */
export function* htmlWithNotes(blocks: Block[], targets: Set<string>): Work<string> {
  const notes = new NotesHtml(blocks);
  const writer = new HtmlWriter(targets, (note) => notes.markOf(note));
  const body = yield* writer.write(bodyOf(blocks));
  return body + (yield* notes.sections((content) => writer.write(content, true)));
}
