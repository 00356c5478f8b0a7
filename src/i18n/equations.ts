/** The English labels of equations. They are kept apart so that they load with that code. */
export const EQUATION_LABELS = {
  'equation.edit': 'Edit equation',
  'equation.display': 'On a line of its own',
  'equation.preview': 'Preview',
  'equation.example': 'For example: {latex}',
  'equation.syntax': 'This LaTeX has an error, so it stays as typed: {detail}',
  'equation.definition': 'An equation cannot define commands with {detail}, so it stays as typed.',
  'equation.tooLarge': 'This equation is too long or nested too deeply, so it stays as typed.',
  'equation.refused': 'The equation cannot go here now. Copy your LaTeX before you close the dialog.',
};

export type EquationStrings = Record<keyof typeof EQUATION_LABELS, string>;
