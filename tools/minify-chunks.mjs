// A chunk exports each variable under a second name. CKEditor's has a thousand, which is 2.5 kB of the first load. So
// it is minified first and exports its variables as they are then called, and the other chunks import those names.
import MagicString from 'magic-string';
import { parseAst } from 'rolldown/parseAst';
import { minify } from 'rolldown/utils';
import { edited } from './first-load.mjs';

async function minified(code, { fileName }) {
  const codegen = { asciiOnly: true, legalComments: 'inline' };
  const options = { module: true, sourcemap: true, compress: { target: 'es2022' }, codegen };
  const { errors, ...result } = await minify(fileName, code, options);
  if (errors.length) throw new Error(`${fileName}: ${errors[0].message}`);
  return result;
}

/** Rolldown renders all chunks at once, so those that import CKEditor's can wait for it. */
export function minifyChunks() {
  let announce;
  const variables = new Promise((resolve) => (announce = resolve));
  const isCkeditor = ({ name }) => name === 'ckeditor';

  async function minifyCkeditor(code, chunk) {
    if (!isCkeditor(chunk)) return null;
    const result = await minified(code, chunk);
    // The list comes last, so the source map holds for a shorter one.
    const [, before, list] = /^(.*)export\{([^}]*)\};$/s.exec(result.code);
    const pairs = list.split(',').map((pair) => pair.split(' as '));
    announce(new Map(pairs.map(([variable, name = variable]) => [name, variable])));
    return {
      ...result,
      code: `${before}export{${[...new Set(pairs.map(([variable]) => variable))].sort()}};`,
    };
  }

  async function importVariables(code, chunk, _options, { chunks }) {
    const { fileName } = Object.values(chunks).find(isCkeditor);
    if (chunk.dynamicImports.includes(fileName))
      throw new Error(`${chunk.name} must not take a name from CKEditor's chunk with import().`);
    if (!chunk.imports.includes(fileName)) return null;
    const text = new MagicString(code);
    const links = parseAst(code).body.filter(({ source }) => source?.value === `./${fileName}`);
    for (const { imported, local, start, end } of links.flatMap(({ specifiers }) => specifiers))
      text.update(start, end, `${(await variables).get(imported.name)} as ${local.name}`);
    return edited(text);
  }

  return [
    { name: 'minify-ckeditor', renderChunk: minifyCkeditor },
    { name: 'import-variables', renderChunk: importVariables },
    { name: 'minify', renderChunk: (code, chunk) => (isCkeditor(chunk) ? null : minified(code, chunk)) },
  ];
}
