import { ButtonView, IconCancel, IconCheck, KeystrokeHandler, type Locale, View } from 'ckeditor5';
import { type Translate, warningText } from '../../i18n/index.js';
import type { Suggestion } from '../../protocol/types.js';

/** The content of the balloon on a suggestion: why, any warnings, Accept and Reject. */
export class SuggestionView extends View {
  declare label: string;
  declare summary: string;
  declare reason: string;
  declare warnings: string;
  declare demo: string;
  readonly keystrokes = new KeystrokeHandler();
  readonly accept: ButtonView;
  readonly reject: ButtonView;

  constructor(
    locale: Locale,
    private readonly translate: Translate,
  ) {
    super(locale);
    this.set({ label: '', summary: '', reason: '', warnings: '', demo: '' });
    this.accept = this.#button({ icon: IconCheck, class: 'ck-button-action', keystroke: 'Alt+Enter' });
    this.reject = this.#button({
      icon: IconCancel,
      label: translate('reject'),
      keystroke: 'Alt+Shift+Enter',
    });

    const bind = this.bindTemplate;
    const text = (
      tag: string,
      name: 'summary' | 'reason' | 'warnings' | 'demo',
      attributes: Record<string, string>,
    ) => ({
      tag,
      attributes: { ...attributes, hidden: bind.if(name, 'hidden', (value) => !value) },
      children: [{ text: bind.to(name) }],
    });
    this.setTemplate({
      tag: 'div',
      attributes: {
        class: ['ck', 'rte-balloon'],
        role: 'group',
        'aria-label': bind.to('label'),
        tabindex: -1,
      },
      children: [
        text('p', 'summary', { class: 'rte-balloon__summary' }),
        text('p', 'reason', { dir: 'auto' }),
        text('p', 'warnings', { class: 'rte-balloon__warning' }),
        {
          tag: 'div',
          attributes: { class: 'rte-balloon__actions' },
          children: [
            this.accept,
            this.reject,
            text('span', 'demo', { class: 'rte-balloon__demo', title: translate('demoHint') }),
          ],
        },
      ],
    });
  }

  override render(): void {
    super.render();
    this.keystrokes.listenTo(this.element!);
    for (const keystroke of ['Tab', 'Shift+Tab', 'arrowleft', 'arrowright']) {
      this.keystrokes.set(keystroke, ({ target }, cancel) => {
        (target === this.accept.element && this.reject.isVisible ? this.reject : this.accept).focus();
        cancel();
      });
    }
  }

  override destroy(): void {
    super.destroy();
    this.keystrokes.destroy();
  }

  display({ kind, text, reason, warnings, demo }: Suggestion, summary: string, canEdit: boolean): void {
    const isComment = kind === 'comment';
    this.set({
      label: this.translate(isComment ? 'comment' : 'suggestion'),
      summary,
      reason: isComment ? [text, reason].filter(Boolean).join('\n\n') : reason,
      warnings: warnings.map((warning) => `⚠ ${warningText(this.translate, warning)}`).join('\n'),
      demo: demo ? this.translate('demo') : '',
    });
    this.accept.set({
      label: this.translate(isComment ? 'resolve' : 'accept'),
      isEnabled: canEdit || isComment,
    });
    this.reject.isVisible = !isComment;
  }

  #button(options: Partial<Pick<ButtonView, 'icon' | 'class' | 'keystroke' | 'label'>>): ButtonView {
    const button = new ButtonView(this.locale);
    button.set({ ...options, withText: true, tooltip: true });
    return button;
  }
}
