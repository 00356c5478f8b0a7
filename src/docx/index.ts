export { htmlToDocx } from './html-to-docx.js';
export type { DocxOptions, DocxWarning } from './options.js';
