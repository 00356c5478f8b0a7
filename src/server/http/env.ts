import type { IncomingMessage } from 'node:http';

/** What a handler can know beyond the `Request`. `incoming` is there under `nodeHandler` only. */
export interface Env {
  Bindings: { incoming?: IncomingMessage };
}
