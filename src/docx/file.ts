// The media type and file name of an exported Word file, shared by the page and the server.

export const DOCX_TYPE = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

/** The response header that counts an export's warnings, as in `image-not-embedded=2, link-dropped=1`. */
export const WARNINGS_HEADER = 'Docx-Warnings';

/** The most characters in a name. At four bytes each, they still fit the 255 bytes that file systems allow. */
const LONGEST_NAME = 60;
/**
 * Path separators, characters that Windows forbids, control characters, direction marks that can disguise a name,
 * and white space.
 */
const UNSAFE = /[\\/:*?"<>|\p{Cc}\p{Cs}\u200e\u200f\u202a-\u202e\u2066-\u2069\s]+/gu;
/** Names that Windows reserves for devices. */
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

/** A name that any system can save, ending in `.docx`. */
export function docxFileName(wanted: string | undefined): string {
  const cleaned = (wanted ?? '')
    .slice(0, 1000)
    .replace(UNSAFE, ' ')
    .replace(/^[. ]+|\.docx *$/gi, '');
  const stem = [...cleaned]
    .slice(0, LONGEST_NAME)
    .join('')
    .replace(/[. ]+$/, '');
  return `${DEVICE.test(stem) ? '_' : ''}${stem || 'document'}.docx`;
}
