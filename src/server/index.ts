export { defaultResolveAction } from '../protocol/demo-resolver.js';
export { RteError } from '../protocol/errors.js';
export type { AiRequest, AiResponse, Resolver } from '../protocol/types.js';
export { type BufferingCostSink, type BufferingOptions, bufferingCostSink } from './costs/buffering-sink.js';
export type { CostRecord, CostSink } from './costs/meter.js';
export { type AiServer, createAiServer } from './create-server.js';
export type { Documents } from './documents/documents.js';
export { folderDocuments } from './documents/folder.js';
export type { Filter, FilterFunction } from './filters/filter.js';
export { regexFilter } from './filters/regex-filter.js';
export { renderImages } from './images/render-images.js';
export type {
  FileRecord,
  FileSource,
  ImageTemplate,
  ImageWarning,
  ParsedImage,
  RenderImagesOptions,
  ResolvedImage,
} from './images/types.js';
export type { Logger } from './log.js';
export type { McpServerOptions } from './mcp/options.js';
export type { ModelOption } from './models.js';
export type { AdminAuthorize, AiServerOptions, Authorize, Limits, OAuthOptions } from './options.js';
export type { ModePrompt, Prompts } from '../prompts/rules.js';
export { anthropicResolver } from './providers/anthropic.js';
export { type AzureResolverOptions, azureOpenAiResolver } from './providers/azure.js';
export { openAiResolver } from './providers/openai.js';
export type { ReviewEvent } from './review/events.js';
export type { ResolverOptions } from './providers/options.js';
export type { Caller, ServerRequest, ServerResolver, Tools } from './resolver.js';
export type { Access, Role, User } from './review/access.js';
export { lmdbStore } from './stores/lmdb.js';
export { redisStore } from './stores/redis.js';
export type { Store } from './stores/store.js';
export { type AzureKeyVaultOptions, azureKeyVault } from './vaults/azure.js';
export { type FileVaultOptions, fileVault } from './vaults/file.js';
export { memoryVault } from './vaults/memory.js';
export { type RedisVaultOptions, redisVault } from './vaults/redis.js';
export type { KeyQuery, KeySummary, Vault, VaultEntry } from './vaults/vault.js';
