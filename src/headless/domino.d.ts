// The package's own declarations are for another module name.
declare module '@mixmark-io/domino' {
  const domino: {
    createDocument(html: string, mayBeEmpty: true): Document;
    createWindow(html: string, address: string): typeof globalThis & Window;
  };
  export default domino;
}

declare module '@mixmark-io/domino/lib/xmlnames.js' {
  const names: { isValidName(name: string): boolean };
  export default names;
}
