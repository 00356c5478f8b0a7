export type { NewText } from './texts.js';
