import type { IncomingMessage } from 'node:http';

/** Hono's environment for our routes. `incoming` is Node's request, and is present only under `nodeHandler`. */
export interface Env {
  Bindings: { incoming?: IncomingMessage };
}
