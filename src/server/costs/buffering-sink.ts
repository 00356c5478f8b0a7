import { z } from 'zod';
import { aFunction, milliseconds, validate, withMethods } from '../validate.js';
import type { CostRecord, CostSink } from './meter.js';

export interface BufferingOptions {
  inner: CostSink;
  /** How many milliseconds a record may wait before it is passed on. Default: 5,000. */
  flushInterval?: number;
  /** How many records are passed on at a time. A full batch does not wait for the interval. Default: 100. */
  maxBatchSize?: number;
  /** How many records may wait. Further ones are dropped. Default: 10,000. */
  maxQueueSize?: number;
  /** Called for each record for which `inner` throws. By default, a process warning is emitted. */
  onError?: (error: unknown, record: CostRecord) => void;
}

export interface BufferingCostSink extends CostSink {
  /** How many records were dropped because the queue was full or the sink was closed. */
  readonly droppedCount: number;
  /** How many records `inner` has thrown for. */
  readonly failedCount: number;
  record(record: CostRecord): void;
  flush(): Promise<void>;
  /** Passes on all waiting records, and then closes `inner`. */
  close(): Promise<void>;
}

const schema = z.strictObject({
  inner: withMethods<CostSink>('record'),
  flushInterval: milliseconds.default(5000),
  maxBatchSize: z.int().positive().default(100),
  maxQueueSize: z.int().positive().default(10_000),
  onError: aFunction<NonNullable<BufferingOptions['onError']>>().optional(),
});

const warn = () => process.emitWarning('rte-ai-editor: the cost sink failed to take a record.');

/** Wraps a slow cost sink in a bounded queue, and passes the records on in batches. */
export function bufferingCostSink(options: BufferingOptions): BufferingCostSink {
  const settings = validate(schema, options, 'invalid-option', 'the options of bufferingCostSink');
  const { inner, flushInterval, maxBatchSize, maxQueueSize, onError = warn } = settings;
  const queue: CostRecord[] = [];
  let [droppedCount, failedCount] = [0, 0];
  let timer: NodeJS.Timeout | undefined;
  let flushing = Promise.resolve();
  let closing: Promise<void> | undefined;

  async function passOn(record: CostRecord): Promise<void> {
    try {
      await inner.record(record);
    } catch (error) {
      failedCount++;
      onError(error, record);
    }
  }

  function flush(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    return (flushing = flushing.then(async () => {
      while (queue.length) await Promise.allSettled(queue.splice(0, maxBatchSize).map(passOn));
    }));
  }

  return {
    get droppedCount() {
      return droppedCount;
    },
    get failedCount() {
      return failedCount;
    },
    record(record) {
      if (closing || queue.length >= maxQueueSize) droppedCount++;
      else if (queue.push(record) === maxBatchSize) void flush();
      else timer ??= setTimeout(() => void flush(), flushInterval);
    },
    flush,
    close: () => (closing ??= flush().then(async () => void (await inner.close?.()))),
  };
}
