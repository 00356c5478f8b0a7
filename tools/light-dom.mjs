// Binds the browser's globals to `src/headless/light-dom.ts`, in the code that the server and `rte-ai-editor/document`
// share with the page. Rollup, the quick build and the tests that import the source all use this.
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';

export const LIGHT_DOM = fileURLToPath(new URL('../src/headless/light-dom.ts', import.meta.url));

const GLOBALS = `window document location DocumentFragment DOMParser Element HTMLElement HTMLTemplateElement
  MutationObserver Node NodeFilter ShadowRoot Text`.split(/\s+/);
const define = Object.fromEntries(GLOBALS.map((name) => [name, `__lightDom.${name}`]));

export const WRITTEN_FOR_BROWSERS =
  /node_modules[\\/]@?ckeditor.*\.js$|[\\/]src[\\/](?:(?:ckeditor|review|ai)[\\/].*|html[\\/]purify)\.ts$/;

/** The module with those globals imported, or nothing if it uses none. A local variable of such a name is left alone. */
export async function onLightDom(source, { specifier = LIGHT_DOM, ...options } = {}) {
  const banner = `import * as __lightDom from ${JSON.stringify(specifier)};`;
  const result = await transform(source, { define, banner, ...options });
  return result.code.includes('__lightDom.') ? result : undefined;
}

export const lightDom = {
  name: 'light-dom',
  transform: (source, id) => (WRITTEN_FOR_BROWSERS.test(id) ? onLightDom(source, { sourcemap: true }) : null),
};
