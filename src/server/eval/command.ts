import { RteError } from '../../protocol/errors.js';
import { chooseModels, chooseResolver } from '../cli/choose-resolver.js';
import type { Settings } from '../cli/settings.js';
import { infoOf } from '../resolver-info.js';
import type { ServerRequest } from '../resolver.js';
import { attempt } from './attempt.js';
import { type Judgement, judge } from './judge.js';
import { lineFor, totalOf } from './report.js';
import { SHIPPED } from './tasks/index.js';

/**
 * Runs the command `rte-ai-editor eval`. The tasks run one at a time, so that a local model or a rate limit
 * is not overwhelmed.
 */
export async function runEval(settings: Settings): Promise<void> {
  const resolver = chooseModels(settings)[0]?.resolver ?? chooseResolver(settings);
  const { provider, model, isConfigured } = infoOf(resolver);
  if (provider === 'demo' || isConfigured === false) {
    throw new RteError(
      'ai-not-configured',
      'There is no model to evaluate. Set RTE_AI_API_KEY, or RTE_AI_BASE_URL and RTE_AI_MODEL, in .env.',
    );
  }

  const { length } = SHIPPED;
  console.log(
    `This makes ${length} requests to ${provider}, model ${model}: one for each task. ` +
      `A reply that is sent back takes one more, so ${2 * length} at most, not counting retries when the provider fails.\n`,
  );
  const judgements: Judgement[] = [];
  for (const task of SHIPPED) {
    // The built-in resolvers need only the request's fields. No tools are passed, so the model makes no tool
    // calls that would add requests.
    const judgement = judge(task, await attempt(task, (request) => resolver(request as ServerRequest)));
    judgements.push(judgement);
    console.log(lineFor(task.name, judgement));
  }
  console.log(`\n${totalOf(judgements)}`);
  if (judgements.some(({ verdict }) => verdict === 'harmful')) process.exitCode = 1;
}
