// Fills `src/ckeditor/plugin-packages.ts`.
import { existsSync, readFileSync } from 'node:fs';
import { fileOf } from './packages.mjs';

const isPlugin = ({ declarations }, local) =>
  declarations.get(local)?.declarations?.[0].init?.body?.body?.some(({ key }) => key?.name === 'pluginName');

/** The package and all that it imports, those first. */
function withImports(byFile, parts, found = new Set()) {
  for (const { source } of parts.links) {
    const other = source?.value.startsWith('@ckeditor/') && byFile.get(fileOf(source.value));
    if (other && !found.has(other)) withImports(byFile, other, found);
  }
  return found.add(parts);
}

const hasRules = (sheet) => existsSync(sheet) && readFileSync(sheet, 'utf8').includes('{');

export function pluginPackagesCode(byFile, styled) {
  const rows = [...byFile.values()].flatMap((parts) => {
    const plugins = [...parts.exports].flatMap(([name, local]) => (isPlugin(parts, local) ? name : []));
    const sheets = [...withImports(byFile, parts)]
      .filter((other) => !styled.includes(other))
      .map(({ file }) => file.replace(/\.js$/, '.css'))
      .filter(hasRules);
    const imports = [parts.file, ...sheets].map((file) => `import(${JSON.stringify(file)})`);
    return plugins.length
      ? `{ plugins: ${JSON.stringify(plugins)}, load: () => Promise.all([${imports}]) }`
      : [];
  });
  return `export const packages = [${rows}];`;
}
