import { realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { DEFAULT_DATA_DIR } from '../data-dir.js';
import { regexRules } from '../filters/regex-filter.js';
import { isLoopback } from '../http/guards.js';
import { listOfModels, modelNames } from '../models.js';
import { plainServerOptions } from '../options.js';
import { tuningOptions } from '../providers/options.js';
import { redisUrl } from '../redis-options.js';
import { ROLES } from '../review/access.js';
import { httpUrl, secret, validate } from '../validate.js';
import { vaultSecret } from '../vaults/seal.js';
import { parseConfigFile, readTextFile } from './config-file.js';
import { demoToolRules } from './demo-tools.js';
import { parseEnvFile, unquote } from './env-file.js';

export const PROVIDERS = ['demo', 'openai', 'anthropic', 'azure', 'openai-compatible'] as const;

const VARIABLES = {
  RTE_AI_PROVIDER: 'provider',
  RTE_AI_API_KEY: 'apiKey',
  RTE_AI_MODEL: 'model',
  RTE_AI_BASE_URL: 'baseUrl',
  RTE_AI_TOKEN: 'token',
  RTE_AI_JWT_SECRET: 'jwtSecret',
  RTE_AI_ADMIN_TOKEN: 'adminToken',
  RTE_AI_SECRET: 'secret',
  RTE_AI_PREVIOUS_SECRET: 'previousSecret',
  RTE_AI_DATA_DIR: 'dataDir',
  RTE_AI_REDIS_URL: 'redisUrl',
} as const;

const SHORTEST_SAFE_TOKEN = 16;
/** HS256 needs a key as long as its hash. */
const SHORTEST_JWT_SECRET = 32;
const PORT = 'expected a number from 0 to 65535';

const longToken = secret.min(SHORTEST_SAFE_TOKEN, `expected at least ${SHORTEST_SAFE_TOKEN} characters`);

const connection = {
  provider: z.string().toLowerCase().pipe(z.enum(PROVIDERS)).optional(),
  apiKey: secret.optional(),
  model: z.string().optional(),
  baseUrl: httpUrl.optional(),
  apiVersion: z.string().optional(),
};

const { maxTokens, contextTokens, systemSuffix, temperature, timeout } = tuningOptions;
/**
 * One entry of `models`. Its fields have no defaults, because a missing field is inherited from the top level of the
 * config file.
 */
const modelEntry = z.strictObject({
  ...modelNames,
  ...connection,
  maxTokens,
  contextTokens,
  systemSuffix,
  temperature: temperature.unwrap().optional(),
  timeout: timeout.unwrap().optional(),
});

const user = z.strictObject({
  token: longToken,
  name: z.string().min(1).optional(),
  tenant: z.string().min(1).default('default'),
  role: z.enum(ROLES),
  /** The user's role for particular documents, by document key. It overrides `role`. */
  roles: z.record(z.string(), z.enum(ROLES)).default({}),
});

const schema = z.strictObject({
  ...plainServerOptions,
  ...tuningOptions,
  port: z
    .union([z.int(), z.string().regex(/^\d+$/, PORT).transform(Number)], PORT)
    .pipe(z.number().min(0, PORT).max(65535, PORT))
    .optional(),
  host: z
    .string()
    .transform((host) => host.replace(/^\[(.*)\]$/, '$1'))
    .default('127.0.0.1'),
  ...connection,
  models: listOfModels(modelEntry),
  token: secret.optional(),
  tenants: z.record(z.string().min(1), longToken).default({}),
  users: z.record(z.string().min(1), user).default({}),
  jwtSecret: z
    .string()
    .min(SHORTEST_JWT_SECRET, `expected at least ${SHORTEST_JWT_SECRET} characters`)
    .optional(),
  documentsUrl: httpUrl.optional(),
  webhookUrl: httpUrl.optional(),
  adminToken: longToken.optional(),
  secret: vaultSecret.optional(),
  previousSecret: vaultSecret.optional(),
  dataDir: z.string().optional(),
  documents: z.string().optional(),
  redisUrl: redisUrl.optional(),
  filters: regexRules.default([]),
  demoTools: demoToolRules,
});

export type Settings = z.output<typeof schema>;

/** The data directory defaults to one inside the documents' folder, so that all commands share a ledger wherever each is started. */
export const dataDirOf = ({ dataDir, documents = '' }: Settings) =>
  dataDir ?? join(documents, DEFAULT_DATA_DIR);

export interface Flags {
  port?: string;
  host?: string;
  config?: string;
  documents?: string;
}

/** Drops empty values, which are usually blanks in a template that nobody has filled in. */
const withoutBlanks = <Value>(values: Record<string, Value>) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value != null && value !== ''));

function readVariables(environment: NodeJS.ProcessEnv, envPath: string): Record<string, string> {
  // A folder named `.env` is ignored, since it is usually a Python virtual environment.
  const hasFile = statSync(envPath, { throwIfNoEntry: false })?.isDirectory() === false;
  const inFile = hasFile ? parseEnvFile(readTextFile(envPath), envPath) : {};
  // Values are unquoted here too, because `docker run --env-file` and Windows' `set` keep the quotes in them.
  const ours = Object.entries(environment)
    .filter(([name]) => name.startsWith('RTE_AI_'))
    .map(([name, value = '']) => [name, unquote(value) ?? value] as const);
  return { ...withoutBlanks(inFile), ...withoutBlanks(Object.fromEntries(ours)) };
}

function assertBackendIsSet({ jwtSecret, documentsUrl, webhookUrl, documents }: Settings): void {
  if ((documentsUrl ?? webhookUrl) && !jwtSecret) {
    const name = documentsUrl ? 'documentsUrl' : 'webhookUrl';
    throw new RteError('invalid-config', `The calls to "${name}" are signed, which needs RTE_AI_JWT_SECRET.`);
  }
  if (documentsUrl && documents)
    throw new RteError('invalid-config', 'Give a folder of documents or "documentsUrl", not both.');
}

function assertCoherent(settings: Settings): void {
  const { host, token, tenants, users, jwtSecret, adminToken, secret, previousSecret } = settings;
  assertBackendIsSet(settings);
  const personal = Object.values(users).map((user) => user.token);
  const tokens = [token, ...Object.values(tenants), ...personal].filter(Boolean);
  if (!isLoopback(host) && !tokens.length && !jwtSecret) {
    throw new RteError(
      'token-required',
      `Listening on ${host} would let others spend your API key. Set RTE_AI_TOKEN to a long random value.`,
    );
  }
  if (new Set([...tokens, adminToken]).size <= tokens.length) {
    throw new RteError(
      'invalid-config',
      'Two tokens are the same. Give each tenant and user, and the admin, their own.',
    );
  }
  if ((adminToken || previousSecret) && !secret) {
    const variable = adminToken ? 'RTE_AI_ADMIN_TOKEN' : 'RTE_AI_PREVIOUS_SECRET';
    throw new RteError('invalid-config', `${variable} is for the key vault, which needs RTE_AI_SECRET.`);
  }
}

function folderAt(path: string): string {
  try {
    if (statSync(path).isDirectory()) return realpathSync(path);
  } catch {
    // Every failure gets the error below, because the remedy is the same.
  }
  throw new RteError('invalid-config', `${path} is not a folder that can be read. Check --documents.`);
}

/**
 * Loads the settings. In order of precedence, they come from flags, environment variables, `.env` and the config file.
 */
export function loadSettings({ config, ...flags }: Flags, environment: NodeJS.ProcessEnv, envPath = '.env') {
  const check = (values: unknown, subject: string) => validate(schema, values, 'invalid-config', subject);
  const warnings: string[] = [];
  const values = config === undefined ? {} : withoutBlanks(parseConfigFile(readTextFile(config), config));
  // Each source of settings is validated separately, so that an error can name the file or variable to correct.
  if (config) check(values, config);
  for (const [name, value] of Object.entries(readVariables(environment, envPath))) {
    const setting = VARIABLES[name as keyof typeof VARIABLES];
    if (setting) {
      check({ [setting]: value }, name);
      values[setting] = value;
    } else warnings.push(`${name} is not a setting. These are: ${Object.keys(VARIABLES).join(', ')}.`);
  }
  const settings = check({ ...values, ...withoutBlanks(flags) }, 'the command line');
  for (const server of Object.values(settings.mcpServers)) {
    // `cwd` is relative to the config file, and `node` means the Node that runs this server. So the file works from any
    // directory, and with a Node that is not on the PATH.
    server.cwd = resolve(dirname(config ?? '.'), server.cwd ?? '.');
    if (server.command === 'node') server.command = process.execPath;
  }
  if (settings.documents)
    settings.documents = folderAt(resolve(flags.documents ? '.' : dirname(config!), settings.documents));

  assertCoherent(settings);
  if (settings.token && settings.token.length < SHORTEST_SAFE_TOKEN) {
    warnings.push(`RTE_AI_TOKEN is easy to guess. Use at least ${SHORTEST_SAFE_TOKEN} random characters.`);
  }
  return { settings, warnings };
}
