/** The English labels of a Markdown editor. They are kept apart so that they load with that code. */
export const MARKDOWN_LABELS = {
  'markdown.front-matter': 'Front matter',
  'markdown.html': 'HTML',
  'markdown.comment': 'Comment',
  'markdown.mdx': 'MDX',
  'markdown.directive': 'Directive',
  'markdown.shortcode': 'Shortcode',
  'markdown.math': 'Maths',
  'markdown.footnote': 'Footnote',
  'markdown.definition': 'Link definitions',
  'markdown.editSource': 'Edit source',
  'markdown.source': 'Source',
  'markdown.unclosed': 'Something here is not closed, and would take in the text that follows it.',
  'markdown.tooDeep': 'This is nested too deeply.',
  'markdown.boxGone': 'This can no longer be changed. Copy your text before you close the dialog.',
  'markdown.alert': 'Alert',
  'markdown.noAlert': 'No alert',
  'markdown.note': 'Note',
  'markdown.tip': 'Tip',
  'markdown.important': 'Important',
  'markdown.warning': 'Warning',
  'markdown.caution': 'Caution',
  'markdown.taskDone': 'Done',
  'markdown.taskOpen': 'Not done',
  'markdown.toggleTask': 'Mark a task as done or not done',
};

export type MarkdownStrings = Record<keyof typeof MARKDOWN_LABELS, string>;
