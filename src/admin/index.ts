export { RteError } from '../protocol/errors.js';
export { createAdminClient } from './client.js';
export type {
  AdminClient,
  AdminClientOptions,
  Fallback,
  KeyInput,
  KeyList,
  KeyProvider,
  KeySummary,
} from './types.js';
