// Gives each statement of CKEditor a stage: `first` if our code reaches it, `late` if only through a gate of
// `late-parts.ts`, and none otherwise.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileOf, readPackages, walk } from './packages.mjs';

const GATES = 'src/ckeditor/internals/late-parts.ts';
export const RARE_FEATURES = 'src/ckeditor/internals/rare-features.ts';

/** The first part names these, but uses them only behind a gate. Until the late part is there, they are undefined. */
const PROMISED = [
  /^(?:ActionsRecorder|DialogView|defaultColors)$/,
  /^(?:MenuBarView|MenuBarMenu(?:List|ListItem)?View|normalizeMenuBarConfig)$/,
  /^(?:InsertTableView|ListPropertiesView|createListPropertiesView)$/,
];

export const sourceFiles = () =>
  readdirSync('src', { recursive: true })
    .filter((file) => /\.(?:ts|css)$/.test(file))
    .map((file) => join('src', file));

export function namesImportedBy(files) {
  const lists = files.flatMap((file) => [
    ...readFileSync(file, 'utf8').matchAll(/^import \{([^}]*)\} from 'ckeditor5'/gm),
  ]);
  const entries = lists.flatMap(([, list]) => list.split(',').map((entry) => entry.trim()));
  return entries.filter((entry) => !entry.startsWith('type ')).map((entry) => entry.split(' ')[0]);
}

function assigns(statement, name) {
  let found = false;
  walk(statement, ({ type, left, argument }) => {
    found ||= { AssignmentExpression: left, UpdateExpression: argument }[type]?.name === name;
  });
  return found;
}

/** The gates and the private methods of the classes that have gates. Each may be in another stage than its class. */
function looseMethods(packages) {
  const gates = Array.from(readFileSync(GATES, 'utf8').matchAll(/^ {2}'(\w+\.\w+)',$/gm), ([, gate]) => gate);
  const methods = new Map();
  for (const owner of new Set(gates.map((gate) => gate.split('.')[0]))) {
    const parts = packages.find(({ exports }) => exports.has(owner));
    for (const node of parts.declarations.get(owner).declarations[0].init.body.body) {
      const { name } = node.key;
      const isGate = gates.includes(`${owner}.${name}`);
      if (node.kind === 'method' && (isGate || name.startsWith('_')))
        methods.set(node, { parts, owner, name, isGate });
    }
  }
  if ([...methods.values()].filter(({ isGate }) => isGate).length !== gates.length)
    throw new Error(`${GATES} names a method that CKEditor no longer has.`);
  return methods;
}

/**
 * The packages by file. Each has the `stages` of its statements, the imports that each stage has `used`, the names
 * that are `promised`, and its `lateMethods`.
 */
export function trace() {
  const byFile = readPackages();
  const packages = [...byFile.values()];
  for (const parts of packages) {
    const used = { first: new Set(), late: new Set() };
    Object.assign(parts, { stages: new Map(), used, promised: new Set(), lateMethods: [] });
  }
  const methods = looseMethods(packages);
  const files = sourceFiles().filter((file) => file !== join(RARE_FEATURES));
  // One name too many only costs bytes.
  const labels = new Set(files.flatMap((file) => readFileSync(file, 'utf8').match(/\b_\w+/g) ?? []));
  let stage = 'first';

  const follow = (parts, node) => {
    const visit = ({ type, name }, isLabel) =>
      type === 'Identifier' && (isLabel ? labels.add(name) : reachName(parts, name));
    walk(node, visit, methods);
  };
  const reach = (parts, node) => {
    if (parts.stages.has(node)) return;
    parts.stages.set(node, stage);
    follow(parts, node);
  };
  const reachName = (parts, name) => {
    if (!parts.isTouched) {
      parts.isTouched = true;
      // What declares nothing is there for its effect, such as a method put on a prototype.
      const declaring = new Set(parts.declarations.values());
      for (const node of parts.statements) if (!declaring.has(node)) reach(parts, node);
    }
    const declaration = parts.declarations.get(name);
    if (declaration && !parts.stages.has(declaration)) {
      if (stage === 'first' && PROMISED.some((pattern) => pattern.test(name))) parts.promised.add(name);
      else reach(parts, declaration);
      // A variable cannot be assigned from another module.
      if (declaration.kind === 'let')
        for (const node of parts.statements) if (assigns(node, name)) reach(parts, node);
    }
    const link = parts.imports.get(name);
    if (!link) return;
    parts.used[stage].add(link.node);
    const other = (link.other ??=
      link.node.source.value.startsWith('@ckeditor/') && byFile.get(fileOf(link.node.source.value)));
    if (other) reachName(other, other.exports.get(link.name));
  };

  for (const name of namesImportedBy(files))
    for (const parts of packages) if (parts.exports.has(name)) reachName(parts, parts.exports.get(name));
  const isCalled = ([, { name, isGate }]) => !isGate && labels.has(name);
  for (let called; (called = [...methods].find(isCalled));) {
    methods.delete(called[0]);
    follow(called[1].parts, called[0].value);
  }

  stage = 'late';
  for (const parts of packages) for (const name of parts.promised) reachName(parts, name);
  for (const [node, { parts, owner }] of methods) {
    parts.lateMethods.push({ owner, node });
    follow(parts, node.value);
  }
  return byFile;
}
