/** The English labels of the Word import and export. They are kept apart so that they load with that code. */
export const WORD_LABELS = {
  exportBusy: 'Preparing the Word file…',
  exportFailed: 'The Word file could not be made: {reason}',
  exportDone: 'The Word file is ready.',
  exportImages: '{count} images are in it only as their alternative text.',
  exportImagesOne: '1 image is in it only as its alternative text.',
  exportEmbeds: '{count} embedded items are left out.',
  exportEmbedsOne: '1 embedded item is left out.',
  exportEquations: 'Not all equations look in it as they do here.',
  exportPlain: '{count} links or tables became plain text.',
  exportPlainOne: '1 link or table became plain text.',
  exportAsk: '{count} suggestions or comments are open.',
  exportAskOne: '1 suggestion or comment is open.',
  exportWithReview: 'Export with tracked changes',
  exportWithoutReview: 'Export the text alone',

  importAsk: 'What should be done with “{name}”?',
  importReview: 'Review its changes',
  importReplace: 'Replace the document',
  importBusy: 'Reading “{name}”…',
  importFailed: '“{name}” was not imported, and the document is unchanged. {reason}',
  importReplaced: '“{name}” is now the document.',
  importSame: '“{name}” has nothing new.',
  importFound: 'It brought {count} suggestions or comments.',
  importFoundOne: 'It brought 1 suggestion or comment.',
  importCompared: '“{name}” was compared with the document.',
  importShow: 'Show them',
  importMore: 'Show {count} more warnings',
  importMoreOne: 'Show 1 more warning',
};

export type WordKey = keyof typeof WORD_LABELS;

/**
 * A language's Word labels. An import warning shows its English message unless the language has a label for its code.
 */
export type WordStrings = Record<WordKey, string> & Partial<Record<`importWarning.${string}`, string>>;

export type WordTranslate = (
  key: keyof WordStrings,
  values?: Record<string, string | number>,
  english?: string,
) => string;
