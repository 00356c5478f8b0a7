import { existsSync, readFileSync } from 'node:fs';
import license from 'rollup-plugin-license';

/** Packages that come with others built in, which the bundler cannot see. */
const BUILT_IN = { docx: ['fflate', 'nanoid'] };

function builtInto(owner, name) {
  const folder = [`node_modules/${owner}/node_modules/${name}`, `node_modules/${name}`].find(existsSync);
  const read = (file) => readFileSync(`${folder}/${file}`, 'utf8');
  return { ...JSON.parse(read('package.json')), version: `(in ${owner})`, licenseText: read('LICENSE') };
}

const describe = ({ name, version, license: licence, licenseText, noticeText }) =>
  [`${name} ${version}`, `Licence: ${licence}`, licenseText?.trim(), noticeText?.trim()]
    .filter(Boolean)
    .join('\n\n');

function notices(packages) {
  const inner = packages.flatMap(({ name }) => BUILT_IN[name]?.map((part) => builtInto(name, part)) ?? []);
  const sections = [
    'The bundles here contain these packages.',
    ...[...packages, ...inner].map(describe).sort(),
  ];
  return `${sections.join(`\n\n${'='.repeat(80)}\n\n`)}\n`;
}

/** A plugin that lists the packages in a bundle, with their licences, in each of `folders`. */
export function licenceNotices(...folders) {
  const plugin = license({
    thirdParty: {
      multipleVersions: true,
      output: folders.map((folder) => ({ file: `${folder}/THIRD-PARTY-NOTICES.txt`, template: notices })),
    },
  });
  // The plugin only needs to see each chunk's modules. It would also make a source map, which takes seconds and
  // changes nothing.
  return {
    ...plugin,
    renderChunk: (code, chunk) => void plugin.renderChunk(code, chunk, { sourcemap: false }),
  };
}
