import type { Editor } from 'ckeditor5';
import type { Problem } from '../../equations/typeset.js';
import { EQUATION_LABELS, type EquationStrings } from '../../i18n/equations.js';
import { mediaOf } from '../media/host.js';

export const labelOf = (editor: Editor, key: keyof EquationStrings, values: Record<string, string> = {}) =>
  mediaOf(editor).t(key, values, EQUATION_LABELS[key]);

export const reasonFor = (editor: Editor, { code, detail }: Problem) =>
  labelOf(editor, `equation.${code}`, { detail });
