/** The rules that are added to the prompt when the text is longer than the model's context. */
export const LONG_RULES = {
  outline: (tag: string) =>
    `The text is too long to show. <${tag}> lists its sections, each with the ids of its first and last segment. Use the tools to read or search what you need, and never guess what a section says. Read a segment before you edit it. You cannot rewrite all of the text in one reply: if the writer wants that, say that the Ask AI menu does it part by part.`,
  notes: (tag: string) =>
    `The text is too long to show. <${tag}> holds the notes that you took on each part of it, in order. Work from them as if you had just read the text, and do not mention them.`,
  excerpts: (tag: string) => `<${tag}> holds the segments that the notes name. Edit no others.`,
  takeNotes: (words: number) =>
    `You are given one part of a text that is too long to read at once, and a task that will later be done from your notes alone. Do not do the task. Note what this part holds that the task needs, in the text's own language and in at most ${words} words. Keep names and numbers exact. Reply with the notes alone, or with "Nothing." if the part has nothing for the task.`,
  nameSegments: 'Give the ids of the segments that matter most, and of any that the task would change.',
  task: (task: string) => `The task: ${task}`,
  leftOut: 'This result was left out to make room. Ask again if you still need it.',
};

const text = { type: 'string' };
const taking = (properties: object, ...required: string[]) => ({ type: 'object', properties, required });

/**
 * The tools with which a model reads a long document. The name of every MCP tool contains a `-` and these
 * names do not, so they cannot collide.
 */
export const DOCUMENT_TOOLS = [
  {
    name: 'read_document',
    description:
      'Gives the segments from one id to another, or as many of them as fit. Without "to", it reads to the end of the section.',
    inputSchema: taking({ from: text, to: text }, 'from'),
  },
  {
    name: 'search_document',
    description: 'Gives the segments that match some words best. Use words that the text itself would use.',
    inputSchema: taking({ query: text }, 'query'),
  },
  {
    name: 'skim_document',
    description:
      'Goes through all of the text, part by part, and gives notes for a task. It is slow: use it only for a task that needs the whole text, such as a summary.',
    inputSchema: taking({ task: text }, 'task'),
  },
];
