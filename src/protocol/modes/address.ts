import type { AiResponse } from '../types.js';
import type { DemoRequest, Mode } from './mode.js';

/** The demo can answer only a comment that gives the replacement in quotation marks, such as: Say "colour" here. */
function demo({ comments = [] }: DemoRequest): AiResponse {
  const operations = comments.flatMap(({ segments, quote, text }) => {
    const wanted = /["“„]([^"“”„]+)["”“]/.exec(text)?.[1];
    const reason = 'Takes the words that the comment quotes.';
    return wanted && segments.length === 1
      ? { type: 'replace-text', find: quote, text: wanted, segments, wholeWord: false, reason }
      : [];
  });
  return operations.length
    ? { operations }
    : { message: 'With no model connected I can only follow a comment that quotes the words it wants.' };
}

export const address = {
  task: "Reviewers have commented on the text. Each comment names the segments that it is on and quotes the words. Make the edits that the comments ask for, as their replies settle it, and no others. Keep the writer's voice. Leave a comment alone if it asks for no change, or if you would have to invent facts to answer it. A comment can ask for edits to the text and for nothing else.",
  demo,
} satisfies Mode;
