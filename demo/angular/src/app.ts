import { Component, signal } from '@angular/core';
import { FormControl, FormGroup, FormsModule, ReactiveFormsModule, Validators } from '@angular/forms';
import { RteEditorDirective } from 'rte-ai-editor/angular';

@Component({
  selector: 'app-root',
  imports: [FormsModule, ReactiveFormsModule, RteEditorDirective],
  templateUrl: './app.html',
})
export class App {
  protected readonly story = signal('<p>we met on the bridge.</p>');
  protected readonly answers = signal(0);
  protected readonly isLocked = signal(false);
  protected readonly summary = new FormControl('', Validators.required);
  protected readonly form = new FormGroup({ summary: this.summary });

  protected toggleLock(): void {
    this.isLocked.update((was) => !was);
    if (this.isLocked()) this.form.disable();
    else this.form.enable();
  }
}
