import type { AiResponse, RequestFields } from '../types.js';

/**
 * The kinds of answer that a mode gives: a new version of the text (`edit`), new content to insert (`markdown`,
 * `html`), a reply to the writer (`message`), or the words that follow the text (`continuation`).
 */
export const OUTPUTS = ['edit', 'markdown', 'html', 'message', 'continuation'] as const;
export type Output = (typeof OUTPUTS)[number];

export type Task = string | ((request: RequestFields) => string);

export interface DemoRequest extends Partial<RequestFields> {
  /** The paragraphs of the request's text. */
  blocks: string[];
  /** Runs the demo rule of another mode on the same text. */
  run(mode: string): AiResponse;
}

/** The definition of a built-in mode. Each mode has its own file, and a row in `index.ts`. */
export interface Mode {
  /** The mode's English labels. Only a mode with labels is listed in the Ask AI menu and dialog. */
  labels?: { title: string; description: string };
  /** What a model is told to do. */
  task: Task;
  /** The kind of answer that the mode gives. The default is `edit`. */
  output?: Output;
  /** The mode's result is inserted below the text, unless the action or the response names another target. */
  inserts?: true;
  /** The mode needs a target language, and every word of its result is expected to differ from the original. */
  translates?: true;
  /** Choosing the mode in the menu opens the dialog, because the mode needs an instruction from the writer. */
  asks?: true;
  /**
   * How the mode is expected to change the text: `little` in each block, or making it `shorter`. This helps to tell
   * whether a reply covers the whole text or only a part. A quick action in a `little` mode with no instruction also
   * counts as a check, which does not offer a rejected fix again (see `Origin.isCheck`).
   */
  changes?: 'little' | 'shorter';
  /** Answers with a fixed rule when no model is connected. */
  demo(request: DemoRequest): AiResponse;
}
