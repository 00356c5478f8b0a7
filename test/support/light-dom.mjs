// Lets this process import the editor's source. Import this first, and that source with `await import()`.
import { register } from 'node:module';

register('./light-dom-hooks.mjs', import.meta.url);
