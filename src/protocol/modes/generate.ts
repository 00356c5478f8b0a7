import type { AiResponse } from '../types.js';
import type { DemoRequest, Mode } from './mode.js';

const escapeHtml = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/**
 * Without a model, the draft is a fixed outline headed by the first instruction, with a section for each later
 * instruction.
 */
function demo(request: DemoRequest): AiResponse {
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

export const generate = {
  task: "Write what the writer describes, to be inserted into their document. Match the document's language and tone, and do not repeat it. When asked for a change to your last draft, give the whole new draft.",
  output: 'html',
  demo,
} satisfies Mode;
