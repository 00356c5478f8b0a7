import type { AiResponse } from '../types.js';
import { joinBlocks, wordCount } from './demo-text.js';
import type { DemoRequest, Mode } from './mode.js';

/** The words that make the demo chat run a mode. */
const WISHES = {
  proofread: /proofread|mistake|typo|spell|grammar|fix|korrektur|fehler/i,
  summarize: /summar|zusammen/i,
  shorten: /short|kürz/i,
  expand: /expand|longer|länger/i,
  rewrite: /rewrite|tight|clear|improve|friendl|formal|klarer/i,
};

/** What the demo chat says about itself. */
const HELP = {
  attachments: 'With no model connected I cannot read attachments. Remove them to try my fixed rules.',
  commands:
    'With no model connected I follow fixed rules: ask me to *proofread*, *rewrite*, *shorten*, *expand* or *summarize* it.',
  noChanges: 'My fixed rules find nothing to change here.',
  changes: 'Here is what I would change. Nothing is applied until you accept it.',
};

/** Whether a reply of the demo chat only explains the demo, and so is not meant for the document. */
export const isHelpText = (reply: string): boolean =>
  Object.values(HELP).some((help) => reply.endsWith(help));

const promptOf = ({ prompt, messages }: DemoRequest) => prompt || (messages?.at(-1)?.content ?? '');

function demo(request: DemoRequest): AiResponse {
  if (request.attachments?.length) return { message: HELP.attachments };
  const source = joinBlocks(request.blocks);
  const [mode] = Object.entries(WISHES).find(([, words]) => words.test(promptOf(request))) ?? [];
  if (!mode || !source.trim()) {
    const words = wordCount(source);
    return {
      message: `The ${request.scope ?? 'document'} has **${words} ${words === 1 ? 'word' : 'words'}**. ${HELP.commands}`,
    };
  }
  const { result = '', reason } = request.run(mode);
  if (mode === 'summarize') return { message: result };
  if (result === source) return { message: HELP.noChanges };
  return { message: HELP.changes, result, reason, format: 'text' };
}

export const chat = {
  task: 'Talk with the writer about their document. Answer briefly and in their language. Say so when the document does not hold the answer.',
  output: 'message',
  demo,
} satisfies Mode;
