/** In base64: a picture of one pixel, and the start of a PDF. */
export const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
export const pdfOf = (bytes = 30) => Buffer.from('%PDF-1.7\n'.padEnd(bytes)).toString('base64');
