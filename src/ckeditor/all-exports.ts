// A chunk of its own, so that the features we do not use load only for a page that asks for them.
import './internals/late-code.js';

export * as ckeditor from 'ckeditor5';
export { default as css } from 'ckeditor5/ckeditor5.css';
