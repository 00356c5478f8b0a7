export { spaceJoins } from './versions.js';
