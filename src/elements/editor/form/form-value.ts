/** From this many characters on, `setFormValue()` takes long enough to slow down typing. */
const LONG = 100_000;

/**
 * Sets the value that a form submits for an element. A long value is set only after the next paint, or earlier if the
 * form collects its data first.
 */
export class FormValue {
  #given = '';
  #waiting: { value: string; root: Node } | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly internals: ElementInternals,
  ) {}

  set(value: string): void {
    if (value.length < LONG || this.#given.length < LONG) return this.#give(value);
    if (this.#waiting) return void (this.#waiting.value = value);
    this.#waiting = { value, root: this.element.getRootNode() };
    this.#waiting.root.addEventListener('formdata', this.#correct, true);
    requestAnimationFrame(() => setTimeout(() => this.flush()));
  }

  flush(): void {
    if (this.#waiting) this.#give(this.#waiting.value);
  }

  #give(value: string): void {
    this.#waiting?.root.removeEventListener('formdata', this.#correct, true);
    this.#waiting = undefined;
    this.internals.setFormValue((this.#given = value));
  }

  /** Handles `formdata`. By then the form has collected the previous value, so its entry is replaced. */
  readonly #correct = (event: Event): void => {
    if (event.target !== this.internals.form) return;
    const { formData } = event as FormDataEvent;
    // `FormData` replaces lone surrogates with U+FFFD, so the value to look for is converted likewise.
    const [entries, old] = [[...formData], this.#given.replace(/\p{Surrogate}/gu, '\ufffd')];
    const ours = entries.find(([name, value]) => name === this.element.getAttribute('name') && value === old);
    this.flush();
    if (!ours) return;
    ours[1] = this.#given;
    // All entries are added again, because other fields may have the same name and their order matters.
    for (const [name] of entries) formData.delete(name);
    for (const [name, value] of entries) formData.append(name, value);
  };
}
