// What `review` prints. Findings and the patch go to standard output, and all else to standard error.
import { once } from 'node:events';
import { messageOf } from '../../protocol/errors.js';
import { isRteError } from '../errors.js';
import type { Finding } from './file-review.js';

const LONGEST_QUOTE = 120;
/** Where the progress cannot be redrawn, as in CI, it gets a line this often, in milliseconds. */
const PROGRESS_INTERVAL = 10_000;

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Text from a file or a model on one line, with nothing that a terminal would take for a command. */
const plain = (text: string) => text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');

function quoted(text: string): string {
  const signs = [...text];
  return `“${signs.length > LONGEST_QUOTE ? `${signs.slice(0, LONGEST_QUOTE).join('')}…` : text}”`;
}

function sentenceOf({ suggestion: { kind, original, text, summary, reason, warnings } }: Finding): string {
  const words =
    kind === 'comment'
      ? `${quoted(original)}: ${text}`
      : (original || text) && `${quoted(original)} → ${quoted(text)}`;
  return [words, summary, reason, ...warnings.map(({ message }) => message)].filter(Boolean).join('  ');
}

/** GitHub Actions shows a line in this form beside the line of the file. */
function annotationOf(name: string, finding: Finding): string {
  const file = plain(name).replace(/[%:,]/g, (sign) => encodeURIComponent(sign));
  return `::warning file=${file},line=${finding.line}::${plain(sentenceOf(finding)).replaceAll('%', '%25')}`;
}

export class Report {
  #isDrawn = false;
  #lastProgress = Date.now();

  constructor(private readonly isGitHub: boolean) {}

  say(message: string): void {
    this.#clear();
    console.error(plain(message));
  }

  fail(thrown: unknown, name?: string): void {
    const message = messageOf(thrown);
    const place = name && !message.startsWith(name) ? `${name}: ` : '';
    this.say(`rte-ai-editor: ${place}${message} (${isRteError(thrown) ? thrown.code : 'internal-error'})`);
  }

  progress(doing: string, done: number, count: number): void {
    const line = `${doing} ${done.toLocaleString('en')} of ${counted(count, 'file')}`;
    if (process.stderr.isTTY) {
      this.#clear();
      process.stderr.write(line);
      this.#isDrawn = true;
    } else if (Date.now() - this.#lastProgress > PROGRESS_INTERVAL) {
      this.#lastProgress = Date.now();
      this.say(line);
    }
  }

  findings(name: string, findings: Finding[]): Promise<void> {
    const lineOf = (finding: Finding) =>
      this.isGitHub ? annotationOf(name, finding) : plain(`${name}:${finding.line}: ${sentenceOf(finding)}`);
    return this.write(findings.map((finding) => `${lineOf(finding)}\n`).join(''));
  }

  warnings(name: string, findings: Finding[]): void {
    for (const finding of findings)
      if (finding.suggestion.warnings.length) this.say(`${name}:${finding.line}: ${sentenceOf(finding)}`);
  }

  async write(output: string | Buffer): Promise<void> {
    if (!output.length || process.stdout.destroyed) return;
    this.#clear();
    // A reader such as `head` may leave early. The run goes on, since it also stores its suggestions.
    if (!process.stdout.write(output)) await once(process.stdout, 'drain').catch(() => {});
  }

  #clear(): void {
    if (this.#isDrawn) process.stderr.write('\r\x1b[K');
    this.#isDrawn = false;
  }
}
