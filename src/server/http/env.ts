export type { Env } from './parts.js';
