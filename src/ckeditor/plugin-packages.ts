// The build for script tags fills this module, so that a plugin's name loads its own package alone.

export interface PluginPackage {
  plugins: string[];
  /** Resolves to the package, and then to the stylesheets that it needs and that our own features do not. */
  load(): Promise<[Record<string, unknown>, ...{ default: string }[]]>;
}

export const packages: PluginPackage[] = [];
