#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { RteError, messageOf } from '../../protocol/errors.js';
import { packageVersion } from '../package-root.js';
import { type Flags, PROVIDERS, loadSettings } from './settings.js';

const HELP = `Usage: rte-ai-editor serve [--port PORT] [--host HOST] [--config FILE] [--documents DIR]
       rte-ai-editor mcp --documents DIR [--config FILE] [--tenant NAME]
       rte-ai-editor review PATH... [--proofread] [--style FILE] [--ask "INSTRUCTION"] [--diff]
       rte-ai-editor eval [--config FILE]

serve:  serves the demo page at / and the AI routes at /api.
        With --documents, / leads to the list of documents at /documents/ instead.
mcp:    lets an MCP client read the folder's HTML and Markdown files and suggest edits, over stdio.
review: checks HTML and Markdown files, and stores suggestions for serve --documents. It never
        writes a document. It exits with 0 if it found nothing, 1 if it found something, 2 if it failed.
eval:   runs the shipped editing tasks on the configured model, and judges each result.

Options:
  --port PORT      Default: 8080, or another if that is taken
  --host HOST      Default: 127.0.0.1. Beyond loopback, RTE_AI_TOKEN is required
  --config FILE    A JSON file with further settings
  --documents DIR  A folder of HTML and Markdown files to review, with an MCP server at /api/mcp
  --tenant NAME    For mcp and review: whose documents, if the config file has several tenants
  -h, --help       Show this text
  -v, --version    Show the version

Options of review:
  --proofread      Fix spelling and grammar, with the configured model, or else with Harper
  --style FILE     Suggest the terms of a style guide, which is JSON
  --ask "TEXT"     Have the model carry out an instruction in each file
  --diff           Print a patch for git apply, and store nothing
  --dry-run        Only say how many requests it would make
  --documents DIR  The folder whose ledger is used. Default: the nearest that holds all the paths

Variables, also read from .env in the working directory:
  RTE_AI_API_KEY   The provider's key. With nothing set, the demo resolver answers
  RTE_AI_PROVIDER  ${PROVIDERS.join(', ')}. Default: told from the key or URL
  RTE_AI_MODEL     The model, or the name of the Azure deployment
  RTE_AI_BASE_URL  An OpenAI-compatible server, or the Azure endpoint
  RTE_AI_TOKEN     What callers must send as "Authorization: Bearer TOKEN"

For teams:
  RTE_AI_DATA_DIR         Where the ledger, live documents and the key vault are kept. Default:
                          .rte-ai-data, here or in the folder of documents
  RTE_AI_REDIS_URL        Keep them in Redis, so that several instances share them
  RTE_AI_JWT_SECRET       Admits callers with a token that your backend has signed with it
  RTE_AI_SECRET           Turns the key vault on, and encrypts it
  RTE_AI_PREVIOUS_SECRET  The old secret, for one start after changing it
  RTE_AI_ADMIN_TOKEN      Turns on the routes that manage keys`;

const misuse = (problem: string) => new RteError('invalid-command', `${problem}. See rte-ai-editor --help.`);

const OPTIONS = {
  port: { type: 'string' },
  host: { type: 'string' },
  config: { type: 'string' },
  documents: { type: 'string' },
  tenant: { type: 'string' },
  proofread: { type: 'boolean' },
  style: { type: 'string' },
  ask: { type: 'string' },
  diff: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

function readArguments() {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (thrown) {
    throw misuse(messageOf(thrown).split(/\.\s/)[0]!);
  }
}

function settingsFor(flags: Flags) {
  const { settings, warnings } = loadSettings(flags, process.env);
  for (const warning of warnings) console.warn(`rte-ai-editor: ${warning}`);
  return settings;
}

/** On a large machine V8 would let garbage grow to three times the live heap, and streams and documents make a lot. */
const collectGarbageSooner = () => setFlagsFromString('--heap-growing-percent=50');

async function runServe(flags: Flags): Promise<void> {
  const settings = settingsFor(flags);
  const { serve } = await import('./serve.js');
  collectGarbageSooner();
  const serving = await serve(settings);
  let firstSignalAt: number | undefined;
  const shutDown = () => {
    // npm repeats a Ctrl+C that the terminal has already sent. So only a signal that comes clearly later skips the
    // grace period.
    const isImpatient = Date.now() - (firstSignalAt ??= Date.now()) > 200;
    void serving.close(isImpatient ? { grace: 0 } : {});
  };
  process.on('SIGINT', shutDown).on('SIGTERM', shutDown);
  console.log(serving.summary);
}

async function main(): Promise<void> {
  const { values, positionals } = readArguments();
  const { help, version, tenant, proofread, style, ask, diff, 'dry-run': dryRun, ...flags } = values;
  const ofReview = Object.entries({ proofread, style, ask, diff, 'dry-run': dryRun }).find(
    ([, value]) => value !== undefined,
  );
  const command = positionals.join(' ');
  if (version) console.log(packageVersion());
  else if (help || !command || command === 'help') console.log(HELP);
  else if (positionals[0] === 'review') {
    if (flags.port ?? flags.host) throw misuse('Only serve takes --port and --host');
    const { runReview } = await import('../site/command.js');
    const options = { paths: positionals.slice(1), tenant, proofread, style, ask, diff, dryRun };
    collectGarbageSooner();
    process.exitCode = await runReview(options, settingsFor(flags));
  } else if (ofReview) throw misuse(`Only review takes --${ofReview[0]}`);
  else if (tenant !== undefined && command !== 'mcp') throw misuse('Only mcp and review take --tenant');
  else if (command === 'serve') await runServe(flags);
  else if (command === 'mcp') (await import('./mcp.js')).serveMcp(settingsFor(flags), tenant);
  else if (command === 'eval') await (await import('../eval/command.js')).runEval(settingsFor(flags));
  else throw misuse(`Unknown command "${command}"`);
}

/** For `review`, 1 means that it found something, so no failure of it may end with that, even one in its options. */
function failureCode(): number {
  const { positionals } = parseArgs({ options: OPTIONS, allowPositionals: true, strict: false });
  return positionals[0] === 'review' ? 2 : 1;
}

main().catch((error: unknown) => {
  console.error(error instanceof RteError ? `rte-ai-editor: ${error.message} (${error.code})` : error);
  process.exitCode = failureCode();
});
