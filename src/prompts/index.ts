export {
  type Completion,
  type CompletionRequest,
  type PromptResolverOptions,
  promptResolver,
} from './prompt-resolver.js';
export type { ModePrompt, Prompts } from './rules.js';
