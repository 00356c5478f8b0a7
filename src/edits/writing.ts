export type { GreyText, GreyTextListener, ShownText, ShownTextListener } from './open-document.js';
