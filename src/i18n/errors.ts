/**
 * Error codes, grouped by what a writer needs to know. Each group has one translated label; the English messages have
 * the detail for developers.
 */
const CODES = {
  unreachable: 'network-error provider-unreachable provider-interrupted',
  unavailable:
    'server-error internal-error server-closing store-unavailable vault-unavailable provider-failed filter-failed',
  timeout: 'timeout provider-timeout',
  busy: 'rate-limited provider-rate-limited chat-busy',
  setUp: `ai-not-configured key-disabled provider-auth provider-quota provider-rejected host-not-allowed origin-not-allowed
    package-missing vault-damaged vault-wrong-secret store-damaged unknown-action unknown-operation invalid-request`,
  signIn: 'unauthorized',
  forbidden: 'forbidden',
  readOnly: 'read-only',
  declined: 'provider-refused',
  tooLong:
    'text-too-long body-too-large document-too-large record-too-large value-too-large comment-too-long',
  badReply: 'empty-reply invalid-reply',
  incomplete: 'incomplete-reply',
  noText: 'nothing-to-edit',
  replaced: 'document-replaced',
  stopped: 'stopped request-cancelled',
  failed: 'resolver-failed operation-failed revision-adapter-failed editor-crashed',
  notLoaded: 'load-failed',
  noStorage: 'storage-unavailable',
  storageFull: 'storage-full',
  unreadable: 'unreadable-record damaged-revision',
  ledgerFull: 'ledger-full review-log-full',
  fileEmpty: 'attachment-empty',
  fileTooLarge: 'attachment-too-large',
  fileKind: 'attachment-unsupported',
  wordDamaged: 'not-docx docx-damaged docx-truncated',
  wordEncrypted: 'docx-encrypted',
  wordOld: 'docx-old-format',
};

/**
 * Turns a language's label for each group into a label for each code. In a label, `{name}` is a file's name, and
 * `{reason}` is the message of what the page's own code threw.
 */
export const errorLabels = (texts: Record<keyof typeof CODES, string>): Record<`error.${string}`, string> =>
  Object.fromEntries(
    Object.entries(CODES).flatMap(([kind, codes]) =>
      codes.split(/\s+/).map((code) => [`error.${code}`, texts[kind as keyof typeof CODES]]),
    ),
  );
