// The entry `rte-ai-editor/angular` in plain Node. There no Angular build has processed Angular's packages, so they
// throw on import unless Angular's compiler is loaded first.

async function loadDirective() {
  try {
    await import('@angular/compiler');
    return (await import('./index.js')).RteEditorDirective;
  } catch (cause) {
    if ((cause as { code?: string }).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    // Angular is an optional peer dependency. Without it, importing this entry succeeds, and using the directive
    // throws.
    return class {
      constructor() {
        throw new Error('Install @angular/core, @angular/forms and @angular/compiler to use this.', {
          cause,
        });
      }
    };
  }
}

export const RteEditorDirective = await loadDirective();
