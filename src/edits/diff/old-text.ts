export { oldTextOf } from './texts.js';
