// The Word styles of an exported file.

import { BorderStyle, type IStylesOptions } from 'docx';
import { LINE_COLOR } from './suggestion-tags.js';

export const CODE_FONT = 'Courier New';
export const LINE = { style: BorderStyle.SINGLE, size: 4, color: LINE_COLOR };

/** The vertical line to the left of a quote. */
export const QUOTE_BORDER = { left: { ...LINE, size: 18, space: 10 } };

const MUTED = '4A5565';
const CODE_SHADING = { type: 'clear', color: 'auto', fill: 'F3F4F6' } as const;
const SINGLE_SPACED = { line: 240, lineRule: 'auto' } as const;

/** The style of a heading. `size` is the font size in half points. */
const heading = (level: number, size: number) => ({
  run: { size, bold: true, color: '1B2433' },
  paragraph: {
    outlineLevel: level - 1,
    keepNext: true,
    keepLines: true,
    spacing: { before: level < 3 ? 360 : 240, after: 120, ...SINGLE_SPACED },
  },
});

const onNormal = { basedOn: 'Normal', quickFormat: true };

/**
 * The document's styles. They have Word's built-in names, so that its navigation pane, tables of contents and themes
 * recognise them.
 */
export function stylesFor(language: string | undefined): IStylesOptions {
  return {
    default: {
      document: {
        run: { font: 'Calibri', size: 22, language: language ? { value: language } : undefined },
        paragraph: { spacing: { after: 140, line: 269, lineRule: 'auto' } },
      },
      heading1: heading(1, 40),
      heading2: heading(2, 32),
      heading3: heading(3, 27),
      heading4: heading(4, 24),
      heading5: heading(5, 22),
      heading6: heading(6, 20),
      listParagraph: { paragraph: { contextualSpacing: true } },
    },
    paragraphStyles: [
      {
        id: 'Quote',
        name: 'Quote',
        ...onNormal,
        run: { color: MUTED },
        paragraph: { border: QUOTE_BORDER },
      },
      { id: 'Caption', name: 'caption', ...onNormal, run: { size: 18, color: MUTED } },
      {
        id: 'HTMLPreformatted',
        name: 'HTML Preformatted',
        ...onNormal,
        run: { font: CODE_FONT, size: 19 },
        paragraph: { shading: CODE_SHADING, spacing: SINGLE_SPACED },
      },
      {
        id: 'TableText',
        name: 'Table Text',
        ...onNormal,
        paragraph: { spacing: { before: 40, after: 40, ...SINGLE_SPACED } },
      },
    ],
    characterStyles: [
      { id: 'HTMLCode', name: 'HTML Code', run: { font: CODE_FONT, size: 19, shading: CODE_SHADING } },
    ],
  };
}
