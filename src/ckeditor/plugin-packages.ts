export interface PluginPackage {
  /** The names of the plugins that the package exports. */
  plugins: string[];
  load(): Promise<Record<string, unknown>>;
}

/**
 * CKEditor's packages, so that a plugin's name loads only the package that has it. The build for script tags writes
 * this list (`tools/ckeditor-packages.mjs`). In the build for bundlers it stays empty, because a host's bundler may
 * not find packages that only `ckeditor5` depends on; a name then loads all of CKEditor.
 */
export const packages: PluginPackage[] = [];
