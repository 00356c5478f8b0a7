export type { ElementName } from './address.js';
