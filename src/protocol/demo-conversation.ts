import type { AiResponse, RequestFields } from './types.js';

type DemoRequest = Partial<RequestFields>;

/** The words that make the demo chat run a mode. */
const WISHES = {
  proofread: /proofread|mistake|typo|spell|grammar|fix|korrektur|fehler/i,
  summarize: /summar|zusammen/i,
  shorten: /short|kürz/i,
  expand: /expand|longer|länger/i,
  rewrite: /rewrite|tight|clear|improve|friendl|formal|klarer/i,
};

const escapeHtml = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const promptOf = ({ prompt, messages }: DemoRequest) => prompt || (messages?.at(-1)?.content ?? '');

/** `runMode` answers a mode for the request's text. */
export function demoChat(
  request: DemoRequest,
  source: string,
  runMode: (mode: string) => AiResponse,
): AiResponse {
  const [mode] = Object.entries(WISHES).find(([, words]) => words.test(promptOf(request))) ?? [];
  if (!mode || !source.trim()) {
    const words = source.match(/\S+/g)?.length ?? 0;
    return {
      message: `The ${request.scope ?? 'document'} has **${words} ${words === 1 ? 'word' : 'words'}**. With no model connected I follow fixed rules: ask me to *proofread*, *rewrite*, *shorten*, *expand* or *summarize* it.`,
    };
  }
  const { result = '', reason } = runMode(mode);
  if (mode === 'summarize') return { message: result };
  if (result === source) return { message: 'My fixed rules find nothing to change here.' };
  return {
    message: 'Here is what I would change. Nothing is applied until you accept it.',
    result,
    reason,
    format: 'text',
  };
}

/** An outline under the first instruction, with a section for each later one. */
export function demoDraft(request: DemoRequest): AiResponse {
  const earlier = (request.messages ?? [])
    .filter(({ role }) => role === 'user')
    .map(({ content }) => content);
  const [topic = 'A new section', ...wishes] = [...earlier, request.prompt ?? '']
    .map((text) => escapeHtml(text.trim().replace(/^./u, (letter) => letter.toUpperCase())))
    .filter(Boolean);
  const sections = wishes.map(
    (wish) => `<h3>${wish}</h3><p>A model would rework the draft as you asked.</p>`,
  );
  const outline = '<ul><li>What it is</li><li>Why it matters</li><li>What happens next</li></ul>';
  const result = `<h2>${topic}</h2><p>A model would write this for you. An outline to start from:</p>${outline}${sections.join('')}`;
  return { result, format: 'html', target: 'insert' };
}
