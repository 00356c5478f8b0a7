import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseAst } from 'rolldown/parseAst';

export const fileOf = (specifier) => fileURLToPath(import.meta.resolve(specifier));

/** Calls `visit` with every node, and whether it is a mere label. It leaves out those in `skipped`. */
export function walk(node, visit, skipped, isLabel = false) {
  if (skipped?.has(node)) return;
  visit(node, isLabel);
  for (const field in node) {
    const child = node[field];
    if (child && typeof child === 'object')
      walk(child, visit, skipped, !node.computed && (field === 'property' || field === 'key'));
  }
}

function readPackage(file) {
  const code = readFileSync(file, 'utf8');
  const parts = {
    file,
    code,
    imports: new Map(),
    exports: new Map(),
    declarations: new Map(),
    statements: [],
    links: [],
  };
  for (const node of parseAst(code).body) {
    const isLink = node.type === 'ImportDeclaration' || (node.type.startsWith('Export') && !node.declaration);
    parts[isLink ? 'links' : 'statements'].push(node);
    for (const { local, imported, exported } of node.specifiers ?? []) {
      if (exported) parts.exports.set(exported.name, local.name);
      else parts.imports.set(local.name, { node, name: imported?.name });
    }
    for (const { id } of node.declarations ?? (node.id ? [node] : []))
      walk(id, ({ name }, isLabel) => name && !isLabel && parts.declarations.set(name, node));
  }
  return parts;
}

/** CKEditor's packages by file, each taken apart into its imports and statements. */
export function readPackages() {
  const index = parseAst(readFileSync(fileOf('ckeditor5'), 'utf8')).body.filter(({ source }) => source);
  return new Map(index.map(({ source }) => [fileOf(source.value), readPackage(fileOf(source.value))]));
}

export const textOf = ({ code }, nodes) => nodes.map(({ start, end }) => code.slice(start, end)).join('\n');
