/** Handing a longer value to the browser takes a part of a frame that a writer can feel. */
const LONG = 100_000;

/** What a form submits for an element. A long value is handed over after the next paint, or when the form asks. */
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

  /** The form has already collected the older value. */
  readonly #correct = (event: Event): void => {
    if (event.target !== this.internals.form) return;
    const { formData } = event as FormDataEvent;
    // Form data holds no lone surrogates.
    const [entries, old] = [[...formData], this.#given.replace(/\p{Surrogate}/gu, '\ufffd')];
    const ours = entries.find(([name, value]) => name === this.element.getAttribute('name') && value === old);
    this.flush();
    if (!ours) return;
    ours[1] = this.#given;
    // Others may share the name, and their order counts.
    for (const [name] of entries) formData.delete(name);
    for (const [name, value] of entries) formData.append(name, value);
  };
}
