import { parentPort } from 'node:worker_threads';
import { type Job, convert } from './conversion.js';

// The script of an export's worker thread. An unexpected failure ends the thread, and the server gets it as the
// worker's `error` event.
parentPort?.on(
  'message',
  (job: Job) => void convert(job).then((outcome) => parentPort!.postMessage(outcome)),
);
