export { textFieldsOf } from './request-facts.js';
