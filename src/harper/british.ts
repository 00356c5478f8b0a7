import type { Dialect, Linter } from 'harper.js';

/**
 * Checks whether words are valid British spellings, by briefly switching the American linter to British. A
 * second linter would keep a second copy of the dictionary in memory.
 */
export class BritishWords {
  readonly #known = new Map<string, boolean>();

  constructor(
    private readonly linter: Linter,
    private readonly dialect: Dialect,
  ) {}

  /**
   * Returns those of `words` that are correct in British English. Nothing else may use the linter until this
   * resolves, because its dialect is changed meanwhile.
   */
  async among(words: string[]): Promise<Set<string>> {
    const { linter } = this;
    const unknown = new Set(words.filter((word) => !this.#known.has(word)));
    if (unknown.size) {
      const originalDialect = await linter.getDialect();
      await linter.setDialect(this.dialect);
      try {
        for (const word of unknown) {
          const lints = await linter.lint(word, { language: 'plaintext' });
          this.#known.set(
            word,
            lints.every((lint) => lint.lint_kind() === 'Capitalization'),
          );
          for (const lint of lints) lint.free();
        }
      } finally {
        await linter.setDialect(originalDialect);
      }
    }
    return new Set(words.filter((word) => this.#known.get(word)));
  }
}
