import { ButtonView, type Editor } from 'ckeditor5';
import type { Translate } from '../../i18n/index.js';
import { ICONS, askDropdown } from './panel-button.js';

const LABELS = { aiWrite: 'writeTitle', aiChat: 'chatTitle', aiReview: 'reviewTitle' } as const;

/** Disabled twins of the AI buttons, so that the toolbar does not shift when the AI code arrives. */
export function addAiPlaceholders({ ui }: Editor, t: Translate): void {
  ui.componentFactory.add('askAi', (locale) =>
    Object.assign(askDropdown(locale, t('askAi')), { isEnabled: false }),
  );
  for (const name of Object.keys(LABELS) as (keyof typeof LABELS)[]) {
    const fields = { label: t(LABELS[name]), icon: ICONS[name], isEnabled: false };
    ui.componentFactory.add(name, (locale) => Object.assign(new ButtonView(locale), fields));
  }
}
