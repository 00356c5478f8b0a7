// Each CKEditor package is one module, and Rollup never parts a module. Since `plugins` can ask for any export, all of
// every package that we touch would then be in the first load. This cuts each into a first part, a late part with its
// forms and menus, and the remainder.
import MagicString from 'magic-string';
import { textOf } from './packages.mjs';
import { splitStyles } from './styles.mjs';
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
  const statements = statementsOf(parts, 'first').map(({ start, end }) => text.slice(start, end));
  const promised = [...parts.promised];
  return [
    importsOf(parts, 'first'),
    ...promised.map((name) => `let ${name};`),
    `export function keepPromises(values) { [${promised}] = values; }`,
    // These are listed when the editor starts, and read when their menu opens.
    statements.join('\n').replace(/\bicon: (IconListStyle\w+)/g, 'get icon() { return $1; }'),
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

function remainder(parts) {
  const names = { first: [...namesOf(parts, 'first'), ...parts.promised], late: namesOf(parts, 'late') };
  const stages = Object.keys(names).filter((stage) => names[stage].length);
  // Rollup counts a module that imports a name and exports it again as needed, but not one that only passes it on.
  const exported = Array.from(parts.exports, ([name, local]) => {
    const stage = stages.find((stage) => names[stage].includes(local));
    return `export { ${local} as ${name} } ${stage ? from(parts, stage) : ''};`;
  });
  return [
    ...stages.map((stage) => `import { ${names[stage]} } ${from(parts, stage)};`),
    textOf(parts, [...parts.links.filter(({ source }) => source), ...statementsOf(parts, undefined)]),
    ...exported,
  ].join('\n');
}

/** CKEditor's index, and what is left of each package beside its two parts. */
export const isRemainder = (id) => /ckeditor5(?:-[\w-]+[\\/]dist[\\/]index)?\.js$/.test(id);
export const isFirstPart = (id) => id.endsWith('?first') || id === FIRST_CSS;

/** The code of every module that the split makes or changes, by its id. */
function splitModules() {
  const packages = [...trace().values()];
  const touched = packages.filter(({ isTouched }) => isTouched);
  const modules = new Map(touched.map((parts) => [partId(parts, 'first'), firstPart(parts)]));
  const { first, insertions } = splitStyles(packages, [...modules.values()].join('\n'));
  modules.set(FIRST_CSS, `export default ${JSON.stringify(first)};`);
  for (const parts of touched) modules.set(parts.file, remainder(parts));
  const late = touched.filter(hasLatePart);
  for (const parts of late) modules.set(partId(parts, 'late'), latePart(parts));
  const lateCode = [
    ...late.map((parts) => `import ${JSON.stringify(partId(parts, 'late'))};`),
    `export const insertions = ${JSON.stringify(insertions)};`,
  ].join('\n');
  return { modules, lateCode };
}

export function splitCkeditor() {
  let modules, lateCode;
  return {
    name: 'split-ckeditor',
    buildStart: () => void ({ modules, lateCode } = splitModules()),
    resolveId(id, importer) {
      if (id === 'ckeditor5/ckeditor5.css' && importer.endsWith('styles.ts')) return FIRST_CSS;
      return /\?(?:first|late)$/.test(id) ? id : null;
    },
    load: (id) => (id.endsWith('late-code.ts') ? lateCode : modules.get(id)),
  };
}
