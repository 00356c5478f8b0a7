import type { Dialect, Linter } from 'harper.js';

/** Asks an American linter about British spelling. A second linter would hold the dictionary a second time. */
export class BritishWords {
  readonly #known = new Map<string, boolean>();

  constructor(
    private readonly linter: Linter,
    private readonly dialect: Dialect,
  ) {}

  /** Those of `words` that are right in Britain. Nothing else may use the linter meanwhile. */
  async among(words: string[]): Promise<Set<string>> {
    const { linter } = this;
    const unknown = new Set(words.filter((word) => !this.#known.has(word)));
    if (unknown.size) {
      const own = await linter.getDialect();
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
        await linter.setDialect(own);
      }
    }
    return new Set(words.filter((word) => this.#known.get(word)));
  }
}
