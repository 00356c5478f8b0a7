import { type RteError, asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { Usage } from '../protocol/types.js';
import type { QueueEntry } from '../review/queue/entry.js';
import type { QuickRun } from './quick-run.js';
import type { Part } from './requests/job.js';

/** The last thing worth telling the writer. */
export type Notice =
  | { type: 'error'; error: RteError }
  | { type: 'message'; text: string }
  | { type: 'noChanges' }
  | { type: 'applied' | 'skipped'; count: number };

/** What to say of the suggestions that a request led to. Pending ones speak for themselves. */
export function noticeOf(entries: QueueEntry[]): Notice | undefined {
  const count = (status: string) => entries.filter(({ suggestion }) => suggestion.status === status).length;
  if (count('outdated')) return { type: 'skipped', count: count('outdated') };
  return count('accepted') ? { type: 'applied', count: count('accepted') } : undefined;
}

/** The quick actions that are under way, or that can be tried again. */
export class Activity extends Observable {
  runs: QuickRun[] = [];
  notice: Notice | undefined;
  /** The tokens that the last finished request took. */
  usage: Usage | undefined;

  constructor(private readonly askForConsent: (run: QuickRun) => void) {
    super();
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.notify();
  }

  /** Resolves once the run's suggestions are queued. Rejects if a part failed or was stopped. */
  async start(run: QuickRun): Promise<void> {
    for (const old of this.runs) if (!old.job.isBusy) this.dismiss(old);
    this.runs = [...this.runs, run];
    run.job.subscribe(() => (run.job.isOver && !run.job.isBusy ? this.#drop(run) : this.notify()));
    await this.resume(run);
  }

  /** Runs the parts that failed or were stopped: all of them, or the ones given. */
  async resume(run: QuickRun, parts?: Part[]): Promise<void> {
    const { job } = run;
    this.tell(undefined);
    await job.run(parts);
    try {
      await run.finish();
    } catch (thrown) {
      const error = asRteError(thrown, 'operation-failed', 'The reply could not be carried out');
      this.dismiss(run);
      this.tell({ type: 'error', error });
      throw error;
    }
    this.usage = job.usage;
    if (job.error) throw job.error;
    if (!this.runs.includes(run)) return;

    if (run.isWaiting) {
      this.#drop(run);
      return this.askForConsent(run);
    }
    this.dismiss(run);
    if (run.message) this.tell({ type: 'message', text: run.message });
    else this.tell(run.foundNothing ? { type: 'noChanges' } : noticeOf([...run.entries]));
  }

  dismiss(run: QuickRun): void {
    run.job.end();
    this.#drop(run);
  }

  #drop(run: QuickRun): void {
    this.runs = this.runs.filter((other) => other !== run);
    this.notify();
  }
}
