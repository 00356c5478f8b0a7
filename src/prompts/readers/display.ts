/** The text that people watch arrive. White space waits for the next word, so none leads or trails. */
export class Display {
  text = '';
  #gap = '';
  #isAtBreak = true;

  constructor(private readonly onDelta: (text: string) => void) {}

  write(text: string): void {
    const piece = (this.#isAtBreak ? text.trimStart() : text).replaceAll('\r', '');
    const words = piece.trimEnd();
    if (words) {
      const delta = this.#gap + words;
      this.#gap = '';
      this.#isAtBreak = false;
      this.text += delta;
      this.onDelta(delta);
    }
    this.#gap += piece.slice(words.length);
  }

  /** Starts a new paragraph, in place of any white space on either side. */
  paragraph(): void {
    this.#gap = this.text && '\n\n';
    this.#isAtBreak = true;
  }

  /** Keeps two words apart. */
  space(): void {
    if (!this.#gap) this.write(' ');
  }
}
