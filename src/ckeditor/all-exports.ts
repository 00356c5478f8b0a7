// A chunk of its own, so that the features we do not use load only for a page that asks for them.
import './internals/late-code.js';
import * as all from 'ckeditor5';
import { icons } from './internals/icon-code.js';

export const ckeditor: typeof all = { ...all, ...icons };
export { default as css } from 'ckeditor5/ckeditor5.css';
