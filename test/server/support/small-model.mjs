// A model with a small context. It knows only what it is sent, and refuses a longer prompt as a real one does.
import { fails } from './provider.mjs';
import { completes, tokensIn } from './vendors.mjs';

/** Paragraphs under headings, about 2,100 characters a section. Each section has one fact of its own. */
export function longArticle(sections) {
  const filler = (at) => `Paragraph ${at} has the usual words in it, and says little. `.repeat(9).trim();
  return Array.from({ length: sections }, (_section, at) => [
    { kind: 'heading', level: at % 5 ? 3 : 2, text: `Section ${at + 1}` },
    ...[1, 2, 3, 4].map((place) => ({ text: filler(at * 4 + place) })),
    { text: `The keeper of gate ${at + 1} is Ada${at + 1}.` },
  ])
    .flat()
    .map((segment, at) => ({ id: `s${at + 1}`, ...segment }));
}

const FACT = /The keeper of gate \d+ is Ada\d+\./g;

/** Notes name the part's first and last fact, with their ids if it has any. */
function notesOn(text) {
  const facts = text.match(new RegExp(`(?:\\[s\\d+\\] )?${FACT.source}`, 'g')) ?? [];
  return facts.length ? [facts[0], facts.at(-1)].join(' ') : 'Nothing.';
}

/** It answers about the last section, and rewrites that section's last segment if the question says "edit". */
function replyTo({ messages, tools }) {
  const [system, ...turns] = messages.map(({ content }) => content ?? '');
  const sent = turns.join('\n');
  if (system.includes('Do not do the task')) return { text: notesOn(sent) };
  const question = messages
    .findLast(({ role }) => role === 'user')
    .content.split('\n')
    .at(-1);
  if (tools && !messages.some(({ role }) => role === 'tool')) {
    const [, from, to] = /(s\d+)-(s\d+) .*\n(?:\(.*\n)?<\/outline>/.exec(sent) ?? [];
    if (/whole/.test(question)) return { call: ['skim_document', { task: question }] };
    if (from) return { call: ['read_document', { from, to }] };
  }
  const [, id, words] = [...sent.matchAll(/<segment id="(\w+)"[^>]*>(.*?)<\/segment>/g)].at(-1) ?? [];
  const edit = /edit/.test(question)
    ? `\n<segment id="${id}">${words} Knock twice.</segment><reason>Asked.</reason>`
    : '';
  const facts = sent.match(FACT) ?? [];
  return {
    text:
      (words && !/whole/.test(question)
        ? `It ends: ${words.replace(/<\/?\d+\/?>/g, '')}`
        : `${facts[0]} ${facts.at(-1)}`) + edit,
  };
}

export const smallModel =
  ({ context = 16_000, statesLimit = true, takesTools = true, reply = replyTo } = {}) =>
  (response, body) => {
    if (body.tools && !takesTools) return fails(400, { message: 'small does not support tools' })(response);
    const requested = tokensIn(body) + (body.max_tokens ?? 0);
    if (requested <= context)
      return completes({ ...reply(body), usage: { prompt_tokens: tokensIn(body), completion_tokens: 9 } })(
        response,
      );
    const message = statesLimit
      ? `This model's maximum context length is ${context} tokens. However, you requested ${requested} tokens.`
      : 'Your input exceeds the context window of this model.';
    fails(400, { message, code: 'context_length_exceeded' })(response);
  };
