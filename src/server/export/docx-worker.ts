import { parentPort } from 'node:worker_threads';
import { type Job, convert } from './conversion.js';

// An unexpected failure ends the thread, and reaches the server as its `error` event.
parentPort?.on(
  'message',
  (job: Job) => void convert(job).then((outcome) => parentPort!.postMessage(outcome)),
);
