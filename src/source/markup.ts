export * from '../html/tokenizer.js';
export { isVoid } from '../html/elements.js';
