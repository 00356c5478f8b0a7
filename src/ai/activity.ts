import { asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import type { Usage } from '../protocol/types.js';
import type { Notice, Status } from '../review/status.js';
import type { QuickRun } from './quick-run.js';
import type { JobPart } from './requests/job.js';

/** The quick actions that are under way, or that can be tried again. */
export class Activity extends Observable {
  runs: QuickRun[] = [];
  /** The tokens that the last finished request took. */
  usage: Usage | undefined;

  constructor(
    private readonly status: Status,
    private readonly askForConsent: (run: QuickRun) => void,
  ) {
    super();
  }

  get isBusy(): boolean {
    return this.runs.some(({ job }) => job.isBusy);
  }

  /** Records the outcome of a request that the dialog made, so that the status bar shows it. */
  finished(notice: Notice | undefined, usage: Usage | undefined): void {
    this.usage = usage;
    this.status.tell(notice);
  }

  /** Resolves once the run's suggestions are queued. Rejects if a part failed or was stopped. */
  async start(run: QuickRun): Promise<void> {
    for (const old of this.runs) if (!old.job.isBusy) this.dismiss(old);
    this.runs = [...this.runs, run];
    run.job.subscribe(() => (run.job.isOver && !run.job.isBusy ? this.#drop(run) : this.notify()));
    await this.resume(run);
  }

  /**
   * Runs the job's unfinished parts, and shows the outcome in the status bar. If `parts` is given, only those of the
   * failed or stopped parts are tried again.
   */
  async resume(run: QuickRun, parts?: JobPart[]): Promise<void> {
    const { job } = run;
    this.status.tell(undefined);
    await job.run(parts);
    try {
      await run.finish();
    } catch (thrown) {
      const error = asRteError(thrown, 'operation-failed', 'The reply could not be carried out');
      this.dismiss(run);
      this.status.tell({ type: 'error', error });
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
    this.status.tell(run.notice);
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
