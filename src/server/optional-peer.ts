import { RteError } from '../protocol/errors.js';

/** Awaits the import of an optional peer dependency. If the package is missing, the error says how to install it. */
export function optionalPeer<Module>(name: string, loading: Promise<Module>): Promise<Module> {
  return loading.catch((cause: unknown) => {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = `The package ${name} is needed but not installed. Run: npm install ${name}`;
    throw new RteError('package-missing', message, { cause });
  });
}
