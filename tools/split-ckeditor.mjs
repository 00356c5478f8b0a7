// Each CKEditor package is one module, and Rollup never parts a module. Since `plugins` can ask for any export, all of
// every package that we touch would then be in the first load. This cuts each into what our code reaches, and the rest.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseAst } from 'rollup/parseAst';

const REACHED = '?reached';
const REACHED_CSS = 'ckeditor-reached.css';
const LOADED_LATER = 'rare-features.ts';
const isCkeditor = (specifier) => specifier.startsWith('@ckeditor/');
const fileOf = (specifier) => fileURLToPath(import.meta.resolve(specifier));

/** Every name in a statement that might be a variable. One too many only costs bytes. */
function namesIn(node, names = new Set()) {
  if (node.type === 'Identifier') names.add(node.name);
  for (const [field, child] of Object.entries(node)) {
    const isLabel = !node.computed && (field === 'property' || field === 'key');
    if (child && typeof child === 'object' && !isLabel) namesIn(child, names);
  }
  return names;
}

function assigns(node, name) {
  const target = { AssignmentExpression: node.left, UpdateExpression: node.argument }[node.type];
  return (
    target?.name === name ||
    Object.values(node).some((child) => child && typeof child === 'object' && assigns(child, name))
  );
}

function readPackage(file) {
  const code = readFileSync(file, 'utf8');
  const parts = {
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
    for (const { id } of node.declarations ?? (node.id ? [node] : [])) {
      for (const name of namesIn(id)) parts.declarations.set(name, node);
    }
  }
  return parts;
}

function namesImportedBySource(isWanted) {
  const sources = readdirSync('src', { recursive: true }).filter(
    (file) => file.endsWith('.ts') && isWanted(file),
  );
  const lists = sources.flatMap((file) => [
    ...readFileSync(join('src', file), 'utf8').matchAll(/^import \{([^}]*)\} from 'ckeditor5'/gm),
  ]);
  return lists.flatMap(([, list]) => list.split(',').map((entry) => entry.trim().split(' ')[0]));
}

/** The packages by file, each with the set of its statements and imports that are `reached`, if any is. */
function trace() {
  const index = parseAst(readFileSync(fileOf('ckeditor5'), 'utf8')).body.filter(({ source }) => source);
  const packages = new Map(
    index.map(({ source }) => [fileOf(source.value), readPackage(fileOf(source.value))]),
  );
  const reach = (parts, node) => {
    if (parts.reached.has(node)) return;
    parts.reached.add(node);
    for (const name of namesIn(node)) reachName(parts, name);
  };
  const reachName = (parts, name) => {
    if (!parts.reached) {
      parts.reached = new Set();
      // What declares nothing is there for its effect, such as a method put on a prototype.
      const declaring = new Set(parts.declarations.values());
      for (const node of parts.statements) if (!declaring.has(node)) reach(parts, node);
    }
    const declaration = parts.declarations.get(name);
    if (declaration?.kind === 'let' && !parts.reached.has(declaration)) {
      reach(parts, declaration);
      // A variable cannot be assigned from another module.
      for (const node of parts.statements) if (assigns(node, name)) reach(parts, node);
    } else if (declaration) reach(parts, declaration);
    const link = parts.imports.get(name);
    if (!link) return;
    parts.reached.add(link.node);
    const other = isCkeditor(link.node.source.value) && packages.get(fileOf(link.node.source.value));
    if (other) reachName(other, other.exports.get(link.name));
  };
  for (const name of namesImportedBySource((file) => !file.endsWith(LOADED_LATER))) {
    for (const parts of packages.values())
      if (parts.exports.has(name)) reachName(parts, parts.exports.get(name));
  }
  return packages;
}

/** The stylesheets of the packages that we use, in the order they have in the whole. */
function reachedCss(packages) {
  const whole = readFileSync(fileOf('ckeditor5/ckeditor5.css'), 'utf8');
  const firstRuleOf = (css) => css.match(/^\.[^}]*\}/m)?.[0] ?? '';
  const later = namesImportedBySource((file) => file.endsWith(LOADED_LATER));
  return [...packages]
    .map(
      ([file, { reached, exports }]) =>
        (reached || later.some((name) => exports.has(name))) && file.replace(/\.js$/, '.css'),
    )
    .filter((file) => file && existsSync(file))
    .map((file) => readFileSync(file, 'utf8'))
    .sort((a, b) => whole.indexOf(firstRuleOf(a)) - whole.indexOf(firstRuleOf(b)))
    .join('\n');
}

/** CKEditor's index, and what is left of each package beside its reached part. */
export const isRemainder = (id) => /ckeditor5(?:-[\w-]+[\\/]dist[\\/]index)?\.js$/.test(id);
export const isReachedPart = (id) => id.endsWith(REACHED) || id === REACHED_CSS;

export function splitCkeditor() {
  const packages = trace();
  return {
    name: 'split-ckeditor',
    resolveId(id, importer) {
      if (id === 'ckeditor5/ckeditor5.css' && importer.endsWith('styles.ts')) return REACHED_CSS;
      return id.endsWith(REACHED) ? id : null;
    },
    load(id) {
      if (id === REACHED_CSS) return reachedCss(packages);
      const parts = packages.get(id.replace(REACHED, ''));
      if (!parts?.reached) return null;
      const { code, links, statements, declarations, reached } = parts;
      const textOf = (nodes) => nodes.map(({ start, end }) => code.slice(start, end)).join('\n');
      const isReached = (node) => reached.has(node);
      const names = [...declarations.keys()].filter((name) => isReached(declarations.get(name))).join(', ');
      if (id.endsWith(REACHED))
        return `${textOf([...links, ...statements].filter(isReached))}\nexport { ${names} };`;
      const from = `from ${JSON.stringify(id + REACHED)}`;
      // Rollup counts a module that imports a name and exports it again as needed, but not one that only passes it on.
      const exported = Array.from(
        parts.exports,
        ([name, local]) =>
          `export { ${local} as ${name} } ${isReached(declarations.get(local)) ? from : ''};`,
      );
      const rest = textOf([
        ...links.filter(({ source }) => source),
        ...statements.filter((node) => !isReached(node)),
      ]);
      return [`import { ${names} } ${from};`, rest, ...exported].join('\n');
    },
  };
}
