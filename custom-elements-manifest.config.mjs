const isPublic = ({ name, privacy, static: isStatic }) =>
  !name.startsWith('#') && !isStatic && (privacy ?? 'public') === 'public';

/** The manifest describes the elements and nothing else, so that a change inside does not change it. */
const elementsOnly = {
  name: 'elements-only',
  packageLinkPhase({ customElementsManifest: manifest }) {
    const elements = manifest.modules
      .flatMap((module) => module.declarations)
      .filter((declaration) => declaration.tagName)
      .sort((a, b) => a.tagName.localeCompare(b.tagName));
    for (const element of elements) {
      element.members = element.members.filter(
        (member) => isPublic(member) && !/Callback$|^requestUpdate$/.test(member.name),
      );
      element.superclass = { name: 'LitElement', package: 'lit' };
      for (const item of [...element.members, ...element.attributes]) delete item.inheritedFrom;
    }
    const path = 'dist/esm/index.js';
    const exports = elements.map(({ name, tagName }) => ({
      kind: 'custom-element-definition',
      name: tagName,
      declaration: { name, module: path },
    }));
    manifest.modules = [{ kind: 'javascript-module', path, declarations: elements, exports }];
  },
};

export default {
  globs: ['src/elements/**/*.ts'],
  litelement: true,
  packagejson: false,
  plugins: [elementsOnly],
};
