// Parts CKEditor's styles into what the first part of its code can show, and the rest.
import { existsSync, readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import postcss from 'postcss';
import { fileOf } from './packages.mjs';
import { RARE_FEATURES, namesImportedBy, sourceFiles } from './trace.mjs';

const read = (file) => readFileSync(file, 'utf8');
const wordsIn = (text) => text.match(/(?:--|\b)ck-[\w-]*/g) ?? [];

/** The packages that we use. */
export function styledPackages(packages) {
  const rare = namesImportedBy([RARE_FEATURES]);
  return packages.filter(({ isTouched, exports }) => isTouched || rare.some((name) => exports.has(name)));
}

/** Their stylesheets, in the order they have in the whole. */
function usedCss(packages) {
  const whole = read(fileOf('ckeditor5/ckeditor5.css'));
  const placeOf = (css) => whole.indexOf(css.match(/^\.[^}]*\}/m)?.[0] ?? '');
  const sheets = styledPackages(packages)
    .map(({ file }) => file.replace(/\.js$/, '.css'))
    .filter(existsSync)
    .map(read)
    .sort((a, b) => placeOf(a) - placeOf(b));
  return transformSync(sheets.join('\n'), { loader: 'css', minify: true, legalComments: 'none' }).code;
}

/** Whether only code that loads later gives an element this class. */
function lateClasses(packages, first) {
  const anywhere = new Set(packages.flatMap(({ code }) => wordsIn(code)));
  // Such as `ck-balloon-panel_${position}`.
  const stems = [...first].filter((word) => /^ck-.+[-_]$/.test(word));
  return (name) => anywhere.has(name) && !first.has(name) && !stems.some((stem) => name.startsWith(stem));
}

/** The rules and variables that nothing in the first part needs. */
function lateNodes(root, isLateClass, mentioned) {
  const late = new Set();
  const needsLateClass = (selector) => wordsIn(selector.replace(/\(.*\)/, '')).some(isLateClass);
  // Stored HTML can bring any class along.
  const isForContent = (node) =>
    !!node && (/\.ck-(?:content|editor__editable)/.test(node.selector ?? '') || isForContent(node.parent));
  root.walkRules((rule) => {
    if (!isForContent(rule) && rule.selectors.every(needsLateClass)) late.add(rule);
  });

  const isLate = (node) => !!node && (late.has(node) || isLate(node.parent));
  const declarations = [];
  root.walkDecls((declaration) => void (isLate(declaration) || declarations.push(declaration)));
  const needed = new Set(mentioned);
  const isNeeded = ({ prop }) => !/^--ck-(?!content)/.test(prop) || needed.has(prop);
  for (let size; size !== needed.size;) {
    size = needed.size;
    for (const { value } of declarations.filter(isNeeded)) wordsIn(value).forEach((word) => needed.add(word));
  }
  for (const declaration of declarations) if (!isNeeded(declaration)) late.add(declaration);
  return late;
}

/** The `first` stylesheet, and the `insertions` by offset that make it whole again, since the order of rules counts. */
export function splitStyles(packages, firstCode) {
  const css = usedCss(packages);
  const ours = sourceFiles().map(read).join('\n');
  const mentioned = new Set(wordsIn(firstCode.replace(/\/\*\*.*?\*\//gs, '') + ours));
  const root = postcss.parse(css);
  const late = lateNodes(root, lateClasses(packages, mentioned), mentioned);
  const isLate = (node) => late.has(node) || (node.nodes?.length > 0 && node.nodes.every(isLate));
  const cutsIn = ({ nodes = [] }) => nodes.flatMap((node) => (isLate(node) ? node : cutsIn(node)));

  let [first, from] = ['', 0];
  const insertions = new Map();
  for (const { start, end } of cutsIn(root).map(({ source }) => source)) {
    first += css.slice(from, start.offset);
    insertions.set(first.length, (insertions.get(first.length) ?? '') + css.slice(start.offset, end.offset));
    from = end.offset;
  }
  return { first: first + css.slice(from), insertions: [...insertions] };
}
