import { missingEndOf, parseParts } from './parts.js';
import type { Decode } from './tokens.js';

/** What only the editor and the browser know. */
export interface Loader {
  decode: Decode;
  /** The editor's rendering of some HTML once loaded. Nothing for HTML that it refuses. */
  load(html: string): string | undefined;
}

/** A stretch of HTML, behind the start tags of the elements that it is in. */
interface Excerpt {
  path: string;
  before: string;
  after: string;
}

/** Asks the editor whether HTML loads as it should. That is slow, so it gets excerpts, and each question once. */
export class Checks {
  readonly #verdicts = new Map<string, boolean>();

  constructor(private readonly loader: Loader) {}

  loadAlike(html: string, rendered: string): boolean {
    if (html === rendered) return true;
    const loaded = this.loader.load(html);
    if (loaded === undefined) return false;
    return loaded === rendered + missingEndOf(parseParts(rendered)) || loaded === this.loader.load(rendered);
  }

  /** Whether a change to the source says what the change to the rendering says. */
  agree(source: Excerpt, rendered: Excerpt): boolean {
    if (this.loadAlike(source.path + source.after, rendered.path + rendered.after)) return true;
    // Cut out of the document, the two may never have agreed, as in a table's foot. Then the source's place counts.
    return (
      !this.loadAlike(source.path + source.before, rendered.path + rendered.before) &&
      this.loadAlike(source.path + source.before, source.path + rendered.before) &&
      this.loadAlike(source.path + source.after, source.path + rendered.after)
    );
  }

  once(question: string, ask: () => boolean): boolean {
    if (!this.#verdicts.has(question)) this.#verdicts.set(question, ask());
    return this.#verdicts.get(question)!;
  }
}
