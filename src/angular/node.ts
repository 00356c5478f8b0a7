// What plain Node gets for `rte-ai-editor/angular`. No build has linked Angular's packages there, so they
// throw on import unless its compiler is loaded first.

async function loadDirective() {
  try {
    await import('@angular/compiler');
    return (await import('./index.js')).RteEditorDirective;
  } catch (cause) {
    if ((cause as { code?: string }).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    // Angular is an optional peer: its absence fails the use of this entry, not its import.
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
