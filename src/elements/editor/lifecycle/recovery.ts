export interface Crash {
  message: string;
  stack: string;
  /** In milliseconds. */
  date: number;
  filename?: string;
  lineno?: number;
  colno?: number;
}

export interface RecoveryOptions {
  /** With more crashes than this, closer together on average than the period, restarts stop. 3 by default. */
  crashNumberLimit?: number;
  /** In milliseconds. 5000 by default. */
  minimumNonErrorTimePeriod?: number;
  /**
   * The longest time between copies of the content for recovery. It has no effect, since a copy is taken after every
   * edit.
   */
  saveInterval?: number;
}

export function crashOf(error: Error): Crash {
  // This runs during the window's `error` event, which is the only source of the file, line and column.
  const { event } = window;
  const place = event instanceof ErrorEvent &&
    event.error === error && { filename: event.filename, lineno: event.lineno, colno: event.colno };
  return { message: error.message, stack: error.stack ?? '', date: Date.now(), ...place };
}

/** Whether crashes come so fast that restarting is of no use. */
export function isHopeless(
  crashes: Crash[],
  { crashNumberLimit = 3, minimumNonErrorTimePeriod = 5000 }: RecoveryOptions,
): boolean {
  const first = crashes.at(-1 - crashNumberLimit);
  return !!first && crashes.at(-1)!.date - first.date <= crashNumberLimit * minimumNonErrorTimePeriod;
}
