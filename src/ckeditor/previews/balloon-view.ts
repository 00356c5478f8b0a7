import { ButtonView, IconCancel, IconCheck, KeystrokeHandler, type Locale, View } from 'ckeditor5';
import { type Translate, warningText } from '../../i18n/index.js';
import { hueOf } from '../../protocol/hue.js';
import { isLiveFinding, misspeltWordOf } from '../../protocol/live.js';
import type { Suggestion } from '../../protocol/types.js';

/**
 * The content of a suggestion's balloon: its author, summary, reason and warnings, and buttons such as Accept and
 * Reject.
 */
export class SuggestionView extends View {
  declare label: string;
  declare author: string;
  declare hue: string;
  declare summary: string;
  declare reason: string;
  declare warnings: string;
  declare demo: string;
  readonly keystrokes = new KeystrokeHandler();
  readonly accept: ButtonView;
  readonly reject: ButtonView;
  readonly reply: ButtonView;
  readonly learn: ButtonView;

  constructor(
    locale: Locale,
    private readonly translate: Translate,
  ) {
    super(locale);
    this.set({ label: '', author: '', hue: '', summary: '', reason: '', warnings: '', demo: '' });
    this.accept = this.#button({ icon: IconCheck, class: 'ck-button-action', keystroke: 'Alt+Enter' });
    this.reject = this.#button({ icon: IconCancel, keystroke: 'Alt+Shift+Enter' });

    this.reply = this.#button({});
    this.learn = this.#button({ label: translate('addToDictionary') });
    this.learn.tooltip = false;

    const bind = this.bindTemplate;
    const text = (
      tag: string,
      name: 'author' | 'summary' | 'reason' | 'warnings' | 'demo',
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
        'data-hue': bind.to('hue'),
        tabindex: -1,
      },
      children: [
        text('p', 'author', { class: 'rte-balloon__author', dir: 'auto' }),
        text('p', 'summary', { class: 'rte-balloon__summary' }),
        text('p', 'reason', { dir: 'auto' }),
        text('p', 'warnings', { class: 'rte-balloon__warning' }),
        {
          tag: 'div',
          attributes: { class: 'rte-balloon__actions' },
          children: [
            this.accept,
            this.reject,
            this.reply,
            this.learn,
            text('span', 'demo', { class: 'rte-balloon__demo', title: translate('demoHint') }),
          ],
        },
      ],
    });
  }

  get usable(): ButtonView[] {
    return [this.accept, this.reject, this.reply, this.learn].filter(
      ({ isVisible, isEnabled }) => isVisible && isEnabled,
    );
  }

  override render(): void {
    super.render();
    this.keystrokes.listenTo(this.element!);
    for (const [keystroke, step] of Object.entries({
      Tab: 1,
      'Shift+Tab': -1,
      arrowleft: -1,
      arrowright: 1,
    })) {
      this.keystrokes.set(keystroke, ({ target }, cancel) => {
        const { usable } = this;
        usable.at((usable.findIndex(({ element }) => element === target) + step) % usable.length)?.focus();
        cancel();
      });
    }
  }

  override destroy(): void {
    super.destroy();
    this.keystrokes.destroy();
  }

  display(
    suggestion: Suggestion,
    summary: string,
    may: { edit: boolean; accept: boolean; reject: boolean },
  ): void {
    const { kind, text, reason, warnings, demo, origin = 'ai', author, replies = [] } = suggestion;
    const isComment = kind === 'comment';
    const isFinding = isLiveFinding({ suggestion });
    this.set({
      author: origin === 'ai' ? '' : (author ?? ''),
      hue: String(hueOf(suggestion) ?? ''),
      label: this.translate(isComment ? 'comment' : 'suggestion'),
      // An underline does not show its replacement in the text, so the balloon spells the replacement out.
      summary: isFinding ? this.translate('replaceWith', { original: suggestion.original, text }) : summary,
      reason: isComment ? [text, reason].filter(Boolean).join('\n\n') : reason,
      warnings: warnings.map((warning) => `⚠ ${warningText(this.translate, warning)}`).join('\n'),
      demo: demo ? this.translate('demo') : '',
    });
    this.accept.set({
      label: this.translate(isComment ? 'resolve' : 'accept'),
      isEnabled: may.accept && (may.edit || isComment),
      isVisible: may.accept,
    });
    this.reject.set({
      label: this.translate(isFinding ? 'ignore' : 'reject'),
      isVisible: !isComment && may.reject,
    });
    this.learn.isVisible = isFinding && !!misspeltWordOf(suggestion);
    this.reply.set({
      label: replies.length ? this.translate('replies', { count: replies.length }) : this.translate('reply'),
      isVisible: origin !== 'ai' || replies.length > 0,
    });
  }

  #button(options: Partial<Pick<ButtonView, 'icon' | 'class' | 'keystroke' | 'label'>>): ButtonView {
    const button = new ButtonView(this.locale);
    button.set({ ...options, withText: true, tooltip: true });
    return button;
  }
}
