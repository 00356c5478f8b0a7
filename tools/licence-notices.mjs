import license from 'rollup-plugin-license';

const describe = ({ name, version, license: licence, licenseText, noticeText }) =>
  [`${name} ${version}`, `Licence: ${licence}`, licenseText?.trim(), noticeText?.trim()]
    .filter(Boolean)
    .join('\n\n');

/** A Rollup plugin that lists the packages in a bundle, with their licences, in each of `folders`. */
export const licenceNotices = (...folders) =>
  license({
    thirdParty: {
      multipleVersions: true,
      output: folders.map((folder) => ({
        file: `${folder}/THIRD-PARTY-NOTICES.txt`,
        template: (packages) =>
          `${['The bundles here contain these packages.', ...packages.map(describe).sort()].join(`\n\n${'='.repeat(80)}\n\n`)}\n`,
      })),
    },
  });
