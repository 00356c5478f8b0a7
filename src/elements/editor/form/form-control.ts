import { isBlankHtml } from '../../../html/blank.js';
import type { Translate } from '../../../i18n/index.js';
import { EditorOptions } from '../options/editor-options.js';
import { FormValue } from './form-value.js';
import { childMarkup, textareaOf } from './light-dom.js';

/** Makes the editor a control of its form, as a `<textarea>` is. */
export abstract class FormControl extends EditorOptions {
  static formAssociated = true;

  readonly #internals = this.attachInternals();
  readonly #formValue = new FormValue(this, this.#internals);
  #customMessage = '';
  #isInDisabledFieldset = false;
  /** The text area's value before the editor first wrote to it, and the text that its markup had at that time. */
  #textareaDefault: { value: string; markup: string } | undefined;

  abstract value: string;

  get form(): HTMLFormElement | null {
    return this.#internals.form;
  }

  get labels(): NodeList {
    return this.#internals.labels;
  }

  get validity(): ValidityState {
    return this.#internals.validity;
  }

  get validationMessage(): string {
    return this.#internals.validationMessage;
  }

  get willValidate(): boolean {
    return this.#internals.willValidate;
  }

  /** The value that a form reset restores: the `value` attribute, or else the content of the children. */
  get defaultValue(): string {
    const textarea = textareaOf(this);
    return this.getAttribute('value') ?? (textarea ? this.#defaultOf(textarea) : childMarkup(this));
  }

  checkValidity(): boolean {
    return this.#internals.checkValidity();
  }

  reportValidity(): boolean {
    return this.#internals.reportValidity();
  }

  setCustomValidity(message: string): void {
    this.#customMessage = String(message ?? '');
    this.syncForm();
  }

  /** @internal */
  formAssociatedCallback(): void {
    this.#formValue.flush();
  }

  /** @internal */
  formDisabledCallback(isDisabled: boolean): void {
    this.#isInDisabledFieldset = isDisabled && !this.hasAttribute('disabled');
    this.requestUpdate();
    if (this.hasUpdated) this.optionSet('disabled');
  }

  /** @internal */
  formStateRestoreCallback(state: unknown): void {
    if (typeof state === 'string') this.value = state;
  }

  /** @internal */
  protected get isDisabled(): boolean {
    return this.disabled || this.#isInDisabledFieldset;
  }

  /** @internal */
  protected abstract get t(): Translate;

  /**
   * The element at which the browser shows its validation message, and which it focuses.
   * @internal
   */
  protected abstract get validationAnchor(): HTMLElement | undefined;

  /** @internal */
  protected syncForm(): void {
    const { value } = this;
    const valueMissing = this.required && isBlankHtml(value);
    const message = this.#customMessage || (valueMissing ? this.t('valueMissing') : '');
    this.#formValue.set(value);
    this.#internals.setValidity(
      { valueMissing, customError: this.#customMessage !== '' },
      message,
      this.validationAnchor,
    );

    const textarea = textareaOf(this);
    if (!textarea || document.readyState === 'loading') return;
    this.#defaultOf(textarea);
    textarea.value = value;
    // The form must not submit the value twice, so the text area is disabled. Its `required` moves to the editor,
    // because a browser cannot show a validation message at a hidden field.
    if (textarea.name === this.name && !textarea.disabled) textarea.disabled = true;
    if (textarea.required) [textarea.required, this.required] = [false, true];
  }

  /** The editor keeps the text area's `value` up to date, so later changes by the page show only in its markup. */
  #defaultOf({ value, defaultValue: markup }: HTMLTextAreaElement): string {
    if (document.readyState === 'loading') return value;
    this.#textareaDefault ??= { value, markup };
    if (markup !== this.#textareaDefault.markup) this.#textareaDefault = { value: markup, markup };
    return this.#textareaDefault.value;
  }
}
