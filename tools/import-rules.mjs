// ESLint rules for the imports between source files. Unlike the published plugins, they count imports of types too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const nameOf = (file) => relative('src', file).replaceAll(sep, '/');

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(file), fileName.replace(/js$/, 'ts')), pos }));
}

const known = new Map();

function targetsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs)
    known.set(file, { mtimeMs, imports: importsIn(file, readFileSync(file, 'utf8')) });
  return known.get(file).imports.map(({ target }) => target);
}

/** The shortest chain of imports from one file to another. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of targetsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** A rule that reports each import for which `problemWith` has a message. */
const ruleOf = (problemWith) => ({
  meta: { type: 'problem', schema: false },
  create: ({ filename, sourceCode, options, report }) => ({
    Program() {
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const message = problemWith(filename, target, ...options);
        if (message) report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
});

export const importRules = {
  rules: {
    /** Each table names some folders, and for each, those others of them that it may import. */
    layers: ruleOf((file, target, ...tables) => {
      for (const table of tables) {
        const [from, to] = [file, target].map((path) =>
          Object.keys(table).find((folder) => nameOf(path).startsWith(`${folder}/`)),
        );
        if (from && to && from !== to && !table[from].includes(to))
          return `${from}/ may not import ${to}/. It may import: ${table[from].join(', ') || 'nothing'}.`;
      }
      return undefined;
    }),
    'no-circle': ruleOf((file, target) => {
      const chain = chainBetween(target, file);
      return (
        chain && `These files import each other in a circle: ${[file, ...chain].map(nameOf).join(' → ')}.`
      );
    }),
  },
};
