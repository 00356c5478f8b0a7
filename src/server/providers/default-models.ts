/** The model of a resolver that names none: each vendor's small, fast one. */
export const DEFAULT_MODELS = {
  openai: 'gpt-6-luna',
  anthropic: 'claude-haiku-5-5',
};

/** Well-known families. Any other model shows that it reasons in its first reply. */
export const isReasoningModel = (model: string) =>
  /(?:^|\/)(?:o\d|gpt-(?:[5-9]|oss)|claude-[a-z]+-[5-9])/i.test(model);

/** Earlier models of OpenAI cache by themselves, and refuse a mark. */
export const takesCacheMarks = (model: string) => /^gpt-(?:5\.[6-9]|[6-9])/.test(model);
