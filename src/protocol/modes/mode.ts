import type { AiResponse, RequestFields } from '../types.js';

/** What a mode answers with: a new version of the text, new content to insert, a reply to the writer, or the words that follow the text. */
export const OUTPUTS = ['edit', 'markdown', 'html', 'message', 'continuation'] as const;
export type Output = (typeof OUTPUTS)[number];

export type Task = string | ((request: RequestFields) => string);

export interface DemoRequest extends Partial<RequestFields> {
  /** The paragraphs of its text. */
  blocks: string[];
  /** Answers another mode for the same text. */
  run(mode: string): AiResponse;
}

/** All that is known about one built-in mode. Each has a file, and a row in `index.ts`. */
export interface Mode {
  /** In English. A mode that has them is in the Ask AI menu and dialog. */
  labels?: { title: string; description: string };
  /** What a model is told to do. */
  task: Task;
  /** Default: `edit`. */
  output?: Output;
  /** Its result goes below the text, unless the action or the response says otherwise. */
  inserts?: true;
  /** It needs a language, and every word of its result differs. */
  translates?: true;
  /** The menu opens the dialog for it, where the writer says more. */
  asks?: true;
  /** Helps to tell a whole reply from a fragment: it changes `little` in each block, or makes the text `shorter`. */
  changes?: 'little' | 'shorter';
  /** The fixed rule that stands in for a model. */
  demo(request: DemoRequest): AiResponse;
}
