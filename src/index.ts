export { defaultResolveAction } from './protocol/demo-resolver.js';
