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
 * The lowest reasoning effort that a model is likely to accept. A request with one that the provider refuses is mended,
 * but the SDK silently drops `none` for a GPT-6 that lacks it, so those must be known here.
 */
export function leastEffortOf(model: string): string {
  if (/(?:^|\/)gpt-(?:6-luna|6-sol|6\.1-terra)$/.test(model)) return 'none';
  if (/(?:^|\/)gpt-5(?:-|$)/.test(model)) return 'minimal';
  return /(?:^|\/)(?:o\d|gpt-(?:[6-9]|oss))/.test(model) ? 'low' : 'none';
}

/**
 * Whether an OpenAI model accepts explicit cache breakpoints. Earlier models cache automatically, and reject
 * a request that has one.
 */
export const takesCacheMarks = (model: string) => /^gpt-(?:5\.[6-9]|[6-9])/.test(model);
