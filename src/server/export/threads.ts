import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { RteError } from '../../protocol/errors.js';
import { TransientError } from '../errors.js';
import type { Logger } from '../log.js';
import { type Job, type Outcome, convert } from './conversion.js';

/** There are two worker threads, so that one long export does not hold up a short one. */
const THREADS = 2;
const MOST_WAITING = 32;
const TIME_LIMIT = 60_000;
const IDLE_LIMIT = 30_000;
const HEAP_MEGABYTES = 1536;
const SCRIPT = 'docx-worker.js';

const cancelled = () => new RteError('cancelled', 'The export was stopped because its request ended.');
const overLimit = (what: string) =>
  new RteError('document-too-large', `The export needs more than ${what}. Export the document in parts.`);

/** Runs Word exports in worker threads, because a long document would block the main thread for seconds. */
export class ExportThreads {
  readonly #idle = new Map<Worker, NodeJS.Timeout>();
  readonly #waiting: (() => void)[] = [];
  #running = 0;

  constructor(private readonly logger: Logger) {}

  async run(job: Job, signal: AbortSignal): Promise<Outcome> {
    await this.#waitForFreeThread();
    try {
      if (signal.aborted) throw cancelled();
      const worker = this.#takeWorker();
      return await (worker ? this.#runOn(worker, job, signal) : convert(job));
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }

  async #waitForFreeThread(): Promise<void> {
    if (this.#running < THREADS) return void this.#running++;
    if (this.#waiting.length >= MOST_WAITING)
      throw new TransientError('rate-limited', 'Too many exports are waiting. Try again in 5 seconds.', 5);
    await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  /**
   * An idle worker or a new one. Returns `undefined` if the worker's script is missing, and the export then runs on the
   * main thread.
   */
  #takeWorker(): Worker | undefined {
    for (const [worker, timer] of this.#idle) {
      clearTimeout(timer);
      this.#idle.delete(worker);
      return worker;
    }
    const script = URL.parse(SCRIPT, import.meta.url);
    if (script && existsSync(script))
      return new Worker(script, { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES } });
    this.logger.warn(
      { code: 'export-on-main-thread' },
      `${SCRIPT} is not beside the server's code, so this export holds up other requests. Keep rte-ai-editor out of your server bundle.`,
    );
    return undefined;
  }

  async #runOn(worker: Worker, job: Job, request: AbortSignal): Promise<Outcome> {
    const deadline = AbortSignal.timeout(TIME_LIMIT);
    try {
      worker.ref();
      worker.postMessage(job);
      const [outcome] = (await once(worker, 'message', { signal: AbortSignal.any([request, deadline]) })) as [
        Outcome,
      ];
      this.#keepIdle(worker);
      return outcome;
    } catch (thrown) {
      void worker.on('error', () => {}).terminate();
      if (request.aborted) throw cancelled();
      if (deadline.aborted) throw overLimit(`${TIME_LIMIT / 1000} seconds`);
      const isOutOfMemory = (thrown as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
      throw isOutOfMemory ? overLimit(`${HEAP_MEGABYTES} MB of memory`) : thrown;
    }
  }

  /** Keeps an idle worker for a while for the next export. An idle worker never keeps the process alive. */
  #keepIdle(worker: Worker): void {
    const dismiss = () => {
      this.#idle.delete(worker);
      void worker.terminate();
    };
    worker.unref();
    this.#idle.set(worker, setTimeout(dismiss, IDLE_LIMIT).unref());
  }
}
