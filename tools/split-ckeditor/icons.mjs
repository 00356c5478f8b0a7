// CKEditor's icons are one module. This keeps those that few pages show out of the first load.
import { textOf } from './packages.mjs';

/** What the default toolbar, a table in the text and the balloon of a suggestion show. */
const SHOWN_AT_ONCE =
  `AddComment Bold BulletedList Cancel Check Comments DocumentWithCheckmark DragHandle DropdownArrow
  ImageUpload Italic Link MagicWand NumberedList Quote Redo ReturnArrow RevisionHistory Table ThreeStars
  ThreeVerticalDots Underline Undo`
    .split(/\s+/)
    .map((name) => `Icon${name}`);

export const isIcons = ({ file }) => file.includes('ckeditor5-icons');

const declarationOf = ({ declarations, exports }, name) => declarations.get(exports.get(name));
const pictureOf = (icons, name) => declarationOf(icons, name).declarations[0].init;

const lateNames = (icons) =>
  [...icons.exports.keys()].filter(
    (name) => icons.stages.get(declarationOf(icons, name)) === 'first' && !SHOWN_AT_ONCE.includes(name),
  );

/** In the `text` of the package, leaves just the names of the late icons, as `late-icons.ts` reads them. */
export function blankLateIcons(icons, text) {
  for (const name of lateNames(icons)) {
    const { start, end } = pictureOf(icons, name);
    text.update(start, end, `'<svg id="${name}"/>'`);
  }
}

export const lateIconCode = (icons) =>
  `export const icons = { ${lateNames(icons).map((name) => `${name}: ${textOf(icons, [pictureOf(icons, name)])}`)} };`;

/** An import of a package, but with its own copy of each icon that would bring all the remaining ones along. */
export function withOwnIcons(icons, parts, link) {
  if (!link.source?.value.endsWith('ckeditor5-icons')) return textOf(parts, [link]);
  const lines = link.specifiers.map(({ local, imported: { name } }) =>
    icons.stages.has(declarationOf(icons, name))
      ? `import { ${name} as ${local.name} } from ${link.source.raw};`
      : `const ${local.name} = ${textOf(icons, [pictureOf(icons, name)])};`,
  );
  return lines.join('\n');
}
