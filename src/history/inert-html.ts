import DOMPurify from 'dompurify';

/** Content for looking at: in a document of its own, with nothing that runs, submits or restyles the page. */
export function inertHtml(html: string): HTMLElement {
  return DOMPurify.sanitize(html, {
    USE_PROFILES: { html: true },
    FORBID_TAGS: ['style', 'form', 'input', 'button', 'select', 'textarea', 'dialog', 'video', 'audio'],
    FORBID_ATTR: ['id', 'name', 'popover'],
    RETURN_DOM: true,
  }) as HTMLElement;
}
