import { type ImagePolicy, sanitiseReplyHtml } from '../html/purify.js';
import { htmlOfReply } from '../replies/text/reply-html.js';
import type { ReplyText } from '../replies/text/reply-text.js';

export { mayLoad } from '../html/purify.js';

/** Turns a reply in any format into sanitised HTML, in a separate document where nothing runs or loads. */
export const sanitise = (reply: ReplyText, images: ImagePolicy): HTMLElement =>
  sanitiseReplyHtml(htmlOfReply(reply), images);
