import { Directive, ElementRef, forwardRef, inject } from '@angular/core';
import { type ControlValueAccessor, NG_VALUE_ACCESSOR } from '@angular/forms';
// This imports the package by name, so that the elements are not compiled into this entry a second time.
import 'rte-ai-editor';

/** Registers the elements, and lets `ngModel`, `formControl` and `formControlName` drive an `<rte-editor>`. */
@Directive({
  selector: 'rte-editor',
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => RteEditorDirective), multi: true }],
  // Angular's host listeners trigger change detection with and without zone.js, which `addEventListener` would not.
  host: { '(input)': 'edited()', '(focusout)': 'blurred($event)' },
})
export class RteEditorDirective implements ControlValueAccessor {
  readonly #element = inject<ElementRef<HTMLElementTagNameMap['rte-editor']>>(ElementRef).nativeElement;
  #onChange: ((html: string) => void) | undefined;
  #onTouched: (() => void) | undefined;

  writeValue(html: string | null | undefined): void {
    this.#element.value = html;
  }

  setDisabledState(isDisabled: boolean): void {
    this.#element.disabled = isDisabled;
  }

  registerOnChange(listener: (html: string) => void): void {
    this.#onChange = listener;
  }

  registerOnTouched(listener: () => void): void {
    this.#onTouched = listener;
  }

  protected edited(): void {
    this.#onChange?.(this.#element.value);
  }

  protected blurred({ relatedTarget }: FocusEvent): void {
    // The editor's panels are its children, and moving the focus to one of them does not count as leaving the field.
    if (!this.#element.contains(relatedTarget as Node | null)) this.#onTouched?.();
  }
}
