import type { IncomingMessage } from 'node:http';
import type { Calls } from '../calls.js';
import type { Library } from '../documents/documents.js';
import type { KeptTexts } from '../kept-texts.js';
import type { Logger } from '../log.js';
import type { Approvals } from '../mcp/approvals.js';
import type { ServerSettings } from '../options.js';
import type { ServerResolver } from '../resolver.js';
import type { Reviews } from '../review/reviews.js';
import type { Store } from '../stores/store.js';
import type { LedgerStreams } from './ledger-streams.js';

/** Everything that the routes use: the validated options, and the services that the server has made from them. */
export interface RouteServices extends ServerSettings {
  resolver: ServerResolver;
  store: Store;
  logger: Logger;
  calls: Calls;
  approvals: Approvals;
  keptTexts: KeptTexts;
  library: Library | undefined;
  reviews: Reviews;
  streams: LedgerStreams;
}

/** Hono's environment for our routes. `incoming` is Node's request, and is present only under `nodeHandler`. */
export interface Env {
  Bindings: { incoming?: IncomingMessage };
}
