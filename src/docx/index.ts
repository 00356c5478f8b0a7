// The package's entry for Word files. It works without an editor, in a browser and in Node.

export { docxToHtml } from './docx-to-html.js';
export type { DocxComment, DocxContent, DocxReply, DocxSource, DocxToHtmlOptions } from './docx-to-html.js';
export { htmlToDocx } from './html-to-docx.js';
export type { DocxOptions, DocxWarning } from './options.js';
export type { DocxChange } from './read/tracked-changes.js';
export type { ImportWarning } from './read/warnings.js';
