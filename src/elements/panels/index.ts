import type { PanelButtonOptions } from '../../ckeditor/toolbar/panel-button.js';
import type { PanelItems } from '../../ckeditor/toolbar/toolbar.js';
import type { StringKey } from '../../i18n/en.js';
import { AskDialog } from '../ask-dialog/ask-dialog.js';
import { ChatPanel } from '../chat-panel/chat-panel.js';
import { ReviewDrawer } from '../review-drawer/review-drawer.js';
import { RevisionHistory } from '../revision-history/revision-history.js';
import type { EditorLink } from './editor-link.js';

export interface PanelRow {
  tag: string;
  element: CustomElementConstructor;
  /** The CSS parts that the editor passes on. */
  parts: string;
  /** Set for a panel that can be docked beside the text. Other panels float. */
  side?: {
    /** The label of the panel's tab, which exists if the editor created the panel. */
    label: StringKey;
    order: number;
    count(link: EditorLink): number | undefined;
    /** The panel is docked only if the editor created it. If the page placed the element, it floats. */
    isOwnOnly?: true;
  };
  /** The panel exists only while this feature is on. */
  feature: keyof PanelItems;
  /** The panel's toolbar button. By default it opens the panel, and is shown as pressed while the panel is open. */
  button: {
    item: string;
    label: StringKey;
    labelWithoutAi?: StringKey;
    icon: PanelButtonOptions['icon'];
    open?(link: EditorLink): void;
    isOn?(link: EditorLink): boolean;
  };
}

const TABLE = {
  dialog: {
    tag: 'ai-ask-dialog',
    element: AskDialog,
    parts: 'dialog',
    feature: 'ai',
    button: {
      item: 'aiWrite',
      label: 'writeTitle',
      icon: 'write',
      open: ({ assistant }) => assistant?.openWriter(),
      isOn: ({ assistant }) => assistant?.dialogUse === 'write',
    },
  },
  chat: {
    tag: 'ai-chat-panel',
    element: ChatPanel,
    parts: 'chat, message',
    side: {
      label: 'mode.chat',
      order: 2,
      count: ({ assistant }) => assistant?.chat.conversation.messages.length,
    },
    feature: 'ai',
    button: { item: 'aiChat', label: 'chatTitle', icon: 'chat' },
  },
  review: {
    tag: 'ai-review-drawer',
    element: ReviewDrawer,
    parts: 'drawer, card',
    side: { label: 'review', order: 1, count: ({ review }) => review?.queue.entries('pending').length },
    feature: 'review',
    button: { item: 'aiReview', label: 'reviewTitle', labelWithoutAi: 'review', icon: 'review' },
  },
  history: {
    tag: 'rte-revision-history',
    element: RevisionHistory,
    parts: 'history',
    side: { label: 'history', order: 3, count: ({ history }) => history?.log?.count, isOwnOnly: true },
    feature: 'history',
    button: { item: 'revisions', label: 'historyTitle', icon: 'history' },
  },
} satisfies Record<string, PanelRow>;

export type PanelName = keyof typeof TABLE;

/** Every panel, in the order of the toolbar. */
export const PANELS = new Map<string, PanelRow>(Object.entries(TABLE));
