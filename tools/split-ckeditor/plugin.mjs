// Each CKEditor package is one module, and a bundler never parts a module. Since `plugins` can ask for any export, all
// of every package that we touch would then be in the first load. This cuts each into a first part, a late part with
// its forms and menus, and the remainder.
import { resolve } from 'node:path';
import MagicString from 'magic-string';
import { blankLateIcons, isIcons, lateIconCode, withOwnIcons } from './icons.mjs';
import { pluginPackagesCode } from './named-plugins.mjs';
import { textOf } from './packages.mjs';
import { splitStyles, styledPackages } from './styles.mjs';
import { trace } from './trace.mjs';

const FIRST_CSS = '\0ckeditor-styles';
const partId = ({ file }, stage) => `${file}?${stage}`;
const from = (parts, stage) => `from ${JSON.stringify(partId(parts, stage))}`;
const statementsOf = ({ statements, stages }, stage) =>
  statements.filter((node) => stages.get(node) === stage);
const importsOf = (parts, stage) =>
  textOf(
    parts,
    parts.links.filter((node) => parts.used[stage].has(node)),
  );
const hasLatePart = (parts) => parts.lateMethods.length > 0 || statementsOf(parts, 'late').length > 0;

/** What a stage declares. A promised name is left out, since both have it. */
const namesOf = ({ declarations, stages, promised }, stage) =>
  [...declarations.keys()].filter(
    (name) => stages.get(declarations.get(name)) === stage && !promised.has(name),
  );

function firstPart(parts) {
  const text = new MagicString(parts.code);
  for (const { node } of parts.lateMethods) text.remove(node.start, node.end);
  if (isIcons(parts)) blankLateIcons(parts, text);
  const statements = statementsOf(parts, 'first').map(({ start, end }) => text.slice(start, end));
  const promised = [...parts.promised];
  return [
    importsOf(parts, 'first'),
    ...promised.map((name) => `let ${name};`),
    `export function keepPromises(values) { [${promised}] = values; }`,
    // One keyword in place of two is a kilobyte less.
    statements.join('\n').replace(/^(\s*(?:for \()?)const /gm, '$1let '),
    `export { ${[...namesOf(parts, 'first'), ...promised]} };`,
  ].join('\n');
}

function latePart(parts) {
  return [
    importsOf(parts, 'late'),
    `import { ${['keepPromises', ...namesOf(parts, 'first')]} } ${from(parts, 'first')};`,
    textOf(parts, statementsOf(parts, 'late')),
    ...parts.lateMethods.map(
      ({ owner, node }) => `Object.assign(${owner}.prototype, { ${textOf(parts, [node])} });`,
    ),
    parts.promised.size ? `keepPromises([${[...parts.promised]}]);` : '',
    `export { ${namesOf(parts, 'late')} };`,
  ].join('\n');
}

function remainder(parts, icons) {
  const names = { first: [...namesOf(parts, 'first'), ...parts.promised], late: namesOf(parts, 'late') };
  const stages = Object.keys(names).filter((stage) => names[stage].length);
  // Passed on, not imported and exported again, so that this module is not needed for a name that it lacks.
  const exported = Array.from(parts.exports, ([name, local]) => {
    const stage = stages.find((stage) => names[stage].includes(local));
    return `export { ${local} as ${name} } ${stage ? from(parts, stage) : ''};`;
  });
  return [
    ...stages.map((stage) => `import { ${names[stage]} } ${from(parts, stage)};`),
    ...parts.links.filter(({ source }) => source).map((link) => withOwnIcons(icons, parts, link)),
    textOf(parts, statementsOf(parts, undefined)),
    ...exported,
  ].join('\n');
}

/** CKEditor's index, and what is left of each package beside its two parts. */
export const isRemainder = (id) => /ckeditor5(?:-[\w-]+[\\/]dist[\\/]index)?\.js$/.test(id);
export const isFirstPart = (id) => id.endsWith('?first') || id === FIRST_CSS;

/** A package's chunk would be named after its file, which is `dist/index` in them all. */
export function chunkFileNames({ name, moduleIds }) {
  const owner = /^(?:dist|index)$/.test(name) && /ckeditor5-([\w-]+)/.exec(moduleIds.at(-1) ?? '')?.[1];
  return `${owner || name}-[hash].js`;
}

/** The code of every module that the split makes or changes, by its id. */
function splitModules() {
  const byFile = trace();
  const packages = [...byFile.values()];
  const icons = packages.find(isIcons);
  const touched = packages.filter(({ isTouched }) => isTouched);
  const modules = new Map(touched.map((parts) => [partId(parts, 'first'), firstPart(parts)]));
  const { first, insertions } = splitStyles(packages, [...modules.values()].join('\n'));
  modules.set(FIRST_CSS, `export default ${JSON.stringify(first)};`);
  for (const parts of packages) modules.set(parts.file, remainder(parts, icons));
  const late = touched.filter(hasLatePart);
  for (const parts of late) modules.set(partId(parts, 'late'), latePart(parts));
  const lateCode = [
    ...late.map((parts) => `import ${JSON.stringify(partId(parts, 'late'))};`),
    `export const insertions = ${JSON.stringify(insertions)};`,
  ].join('\n');
  const fill = (file, code) => modules.set(resolve('src/ckeditor', file), code);
  fill('internals/late-code.ts', lateCode);
  fill('internals/icon-code.ts', lateIconCode(icons));
  fill('plugin-packages.ts', pluginPackagesCode(byFile, styledPackages(packages)));
  return modules;
}

export function splitCkeditor() {
  let modules;
  return {
    name: 'split-ckeditor',
    buildStart: () => void (modules = splitModules()),
    resolveId(id, importer) {
      if (id === 'ckeditor5/ckeditor5.css' && importer.endsWith('styles.ts')) return FIRST_CSS;
      return /\?(?:first|late)$/.test(id) ? id : null;
    },
    load: (id) => modules.get(id),
  };
}
