// What `review` is asked to check, from its options and the settings.
import { basename } from 'node:path';
import { RteError } from '../../protocol/errors.js';
import { toResponse } from '../../protocol/response.js';
import { styleGuideProblem } from '../../protocol/style-guide.js';
import type { Action, AiRequest, Resolver, StyleGuide } from '../../protocol/types.js';
import { chooseModels, chooseResolver } from '../cli/choose-resolver.js';
import { parseConfigFile, readTextFile } from '../cli/config-file.js';
import type { Settings } from '../cli/settings.js';
import { digestOf } from '../documents/documents.js';
import { Outlet } from '../filters/outlet.js';
import { regexFilter } from '../filters/regex-filter.js';
import { LOCAL_USER } from '../http/guards.js';
import { createLogger } from '../log.js';
import { optionalPeer } from '../optional-peer.js';
import { infoOf } from '../resolver-info.js';
import type { ServerRequest } from '../resolver.js';

const LONGEST_TITLE = 200;

export interface CheckOptions {
  proofread?: boolean;
  style?: string;
  ask?: string;
}

/** A check that a resolver answers. */
export interface AskedCheck {
  action: Action;
  prompt?: string;
  resolver: Resolver;
  /** Differs between two checks that could answer differently for the same block. */
  signature: string;
}

export interface Checks {
  guide: StyleGuide | undefined;
  /** The name of the guide's file. */
  guideName: string;
  asked: AskedCheck[];
  /** The provider and the model, if the checks make requests to one. */
  model: string | undefined;
}

function guideAt(path: string): StyleGuide {
  const guide = parseConfigFile(
    readTextFile(path),
    path,
    '{ "terms": [{ "use": "email", "avoid": ["e-mail"] }] }',
  );
  const problem = styleGuideProblem(guide);
  if (problem) throw new RteError('invalid-config', `The style guide ${path} is malformed: ${problem}.`);
  return guide;
}

/** The configured model, whose replies pass the configured filters as they do on their way to a page. */
function modelOf(settings: Settings): { name: string; resolver: Resolver } | undefined {
  const chosen = chooseModels(settings)[0]?.resolver ?? chooseResolver(settings);
  const { provider, model, isConfigured } = infoOf(chosen);
  if (provider === 'demo' || isConfigured === false) return undefined;
  const filters = settings.filters.length ? [regexFilter(settings.filters)] : [];
  const logger = createLogger(false);
  async function resolver(request: AiRequest) {
    const context = { ...LOCAL_USER, mode: request.mode };
    const outlet = new Outlet(filters, { context, logger, emit() {}, stop() {} });
    return outlet.finish(toResponse(await chosen(request as ServerRequest)));
  }
  return { name: `${provider}, model ${model}`, resolver };
}

async function harper(): Promise<{ name: string; resolver: Resolver }> {
  await optionalPeer('harper.js', import('harper.js'));
  const { harperResolver } = await import('../../harper/index.js');
  const fallback = () => Promise.reject(new RteError('load-failed', 'Harper did not load.'));
  return { name: 'Harper', resolver: harperResolver({ fallback }) };
}

export async function checksOf({ proofread, style, ask }: CheckOptions, settings: Settings): Promise<Checks> {
  const instruction = ask?.trim();
  if (ask !== undefined && !instruction) throw new RteError('invalid-command', '--ask needs an instruction.');
  if (!proofread && style === undefined && !instruction)
    throw new RteError(
      'invalid-command',
      'Say what to check: --proofread, --style FILE or --ask "INSTRUCTION".',
    );
  const guide = style === undefined ? undefined : guideAt(style);
  const guideName = basename(style ?? '');
  if (!proofread && !instruction) {
    if (guide!.terms?.length) return { guide, guideName, asked: [], model: undefined };
    const message = `The style guide ${style} has no "terms". Its other fields are for a model: add --proofread or --ask.`;
    throw new RteError('invalid-config', message);
  }

  const model = modelOf(settings);
  if (instruction && !model)
    throw new RteError(
      'ai-not-configured',
      '--ask needs a model. Set RTE_AI_API_KEY, or RTE_AI_BASE_URL and RTE_AI_MODEL, in .env.',
    );
  const { name, resolver } = model ?? (await harper());
  const check = (id: string, resolverMode: string, prompt?: string): AskedCheck => ({
    action: { id, title: id, resolverMode },
    prompt,
    resolver,
    signature: digestOf(JSON.stringify([resolverMode, prompt, name, model && guide])),
  });
  const asked = [
    ...(proofread ? [check('proofread', 'proofread')] : []),
    // A card shows the id of an action that it does not know, so this tells people which instruction it answers.
    ...(instruction
      ? [check(`“${instruction.slice(0, LONGEST_TITLE).toWellFormed()}”`, 'rewrite', instruction)]
      : []),
  ];
  return { guide, guideName, asked, model: model?.name };
}
