/** The model that is used when a resolver's options name none. It is each vendor's small, fast model. */
export const DEFAULT_MODELS = {
  openai: 'gpt-6-luna',
  anthropic: 'claude-haiku-5-5',
};

/**
 * Whether a model's name belongs to a family that is known to reason. Any other reasoning model is recognised
 * by its first reply.
 */
export const isReasoningModel = (model: string) =>
  /(?:^|\/)(?:o\d|gpt-(?:[5-9]|oss)|claude-[a-z]+-[5-9])/i.test(model);

/**
 * Whether an OpenAI model accepts explicit cache breakpoints. Earlier models cache automatically, and reject
 * a request that has one.
 */
export const takesCacheMarks = (model: string) => /^gpt-(?:5\.[6-9]|[6-9])/.test(model);
