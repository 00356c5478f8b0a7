// The warnings of an import.

import { excerpt } from '../text.js';

/** Reports content of the Word file that is left out, or imported in another form. */
export interface ImportWarning {
  code: (typeof LOSSES)[Loss][0];
  message: string;
}

/** For each kind of loss, the warning's public code and its message. */
const LOSSES = {
  header: ['header-left-out', 'Page headers, footers and watermarks{name} are left out.'],
  hidden: ['hidden-left-out', 'Hidden text is left out.'],
  placeholder: ['placeholder-left-out', 'The prompt{name} of a field that nobody filled in is left out.'],
  field: ['field-left-out', 'The file has no text for the field{name}, so it is left out.'],
  layout: ['layout-left-out', 'Columns, frames, line numbers and page borders are left out.'],
  formatting: ['formatting-left-out', 'Fonts, sizes and colours are left out.'],
  numberFormat: ['numbering-simplified', 'Some numbers in the format{name} are shown in digits.'],
  numberWords: ['numbering-simplified', 'Numbers in words, such as “First”, are shown in English.'],
  numbersAsText: [
    'numbering-as-text',
    'Markdown has no numbered headings, clauses or table of contents, so these became text that does not update.',
  ],
  reference: [
    'reference-updated',
    'The cross-reference{name} was out of date, and now has its target’s number.',
  ],
  contents: ['contents-updated', 'The table of contents differed from the headings, and now lists them.'],
  equation: ['equation-as-text', 'An equation became plain text.'],
  noteNumber: [
    'notes-renumbered',
    'Notes that start counting again, or have signs such as “*”, got running numbers.',
  ],
  textBox: ['text-box-moved', 'The text of a text box follows the paragraph that the box was tied to.'],
  object: ['object-left-out', 'A chart, shape or embedded object{name} is left out.'],
  symbol: ['symbol-unknown', 'A sign from the font{name} has no known character, and became “□”.'],
  symbolFont: ['symbol-unknown', 'Text in the symbol font{name} may show other signs than in Word.'],
  linkedPicture: ['image-not-embedded', 'The picture{name} is not in the file, and nothing is fetched.'],
  picture: ['image-unreadable', 'The picture{name} is in a format that browsers do not show, such as EMF.'],
  crop: [
    'image-unreadable',
    'The picture{name} could not be cropped as in Word, so it is left out. In Node, cropping needs the package "sharp".',
  ],
  pictureEffect: [
    'image-effect-left-out',
    'The picture{name} is shown without its slant, shape or colour effect.',
  ],
  scaledDown: ['image-scaled-down', 'The picture{name} was scaled down, so that the document can hold it.'],
  upload: [
    'image-upload-failed',
    'The picture{name} could not be uploaded, so the document holds it itself.',
  ],
  link: ['link-dropped', 'The link to{name} is no web, mail or phone address, so only its text is kept.'],
  change: ['change-left-out', 'A change{name} cannot be made into a suggestion.'],
  conflict: [
    'change-left-out',
    'The file changes the text{name}, which was also changed here after the export. That change is left out.',
  ],
  otherNumbering: [
    'change-left-out',
    'The file numbers the text{name} in another way. A review does not change numbering.',
  ],
  newReference: [
    'change-left-out',
    'The new cross-reference{name} comes as text that does not follow its target.',
  ],
  movedAsExported: [
    'old-wording',
    'The file moves the text{name}, which was changed here after the export. The suggestion has its old wording.',
  ],
  bothChanged: [
    'version-ignored',
    'The file and the document have both changed a table, so edits made here after the export also show as suggestions.',
  ],
  comment: ['comment-left-out', 'The comment{name} has no text in the document to go with.'],
  review: ['review-left-out', 'Tracked changes and comments are left out, since suggestions are off here.'],
} as const;

type Loss = keyof typeof LOSSES;

/**
 * After this many warnings, further ones no longer name their subject, so that they merge and the list stays short.
 */
const MOST_WARNINGS = 200;

/** Collects the warnings of one import, and drops repeats. */
export class Warnings {
  readonly #known = new Map<string, ImportWarning>();

  get all(): ImportWarning[] {
    return [...this.#known.values()];
  }

  add(loss: Loss, name = ''): void {
    const [code, template] = LOSSES[loss];
    const short = excerpt(name);
    const isNamed = short && this.#known.size < MOST_WARNINGS;
    const message = template.replace('{name}', () => (isNamed ? ` “${short}”` : ''));
    this.#known.set(message, { code, message });
  }
}
