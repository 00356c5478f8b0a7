// The command `rte-ai-editor review`.
import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { RteError } from '../../protocol/errors.js';
import type { Settings } from '../cli/settings.js';
import { tenantFor, tenantsOf } from '../cli/team.js';
import { isBadReply } from '../errors.js';
import { LOCAL_USER } from '../http/guards.js';
import { memberOf } from '../review/access.js';
import { type CheckOptions, type Checks, checksOf } from './checks.js';
import { FileReview, type Target } from './file-review.js';
import { type Found, findFiles, isWithin, keyOf } from './files.js';
import { patchOf } from './patch.js';
import { Report, counted } from './report.js';
import { ReviewStorage, siteFolderOf } from './storage.js';

const FILES_AT_A_TIME = 3;
/** If the model fails for this many files in a row, the cause is not in the files. */
const MOST_FAILURES_IN_A_ROW = 5;

export interface ReviewOptions extends CheckOptions {
  paths: string[];
  tenant?: string;
  diff?: boolean;
  dryRun?: boolean;
}

/** Yields the results of `work` in the order of the items, and keeps `atOnce` of them under way. */
async function* inTurn<Item, Result>(items: Item[], atOnce: number, work: (item: Item) => Promise<Result>) {
  const running = items.slice(0, atOnce).map(work);
  for (let next = atOnce; running.length; next++) {
    const result = await running.shift()!;
    if (next < items.length) running.push(work(items[next]!));
    yield result;
  }
}

/** The files under the keys that `serve --documents` gives them. `base` is the folder from which their names start. */
async function targetsOf({ files, folder }: Found, settings: Settings, tenant: string | undefined) {
  const tenantId = tenantFor(settings, tenant);
  const isShared = tenantsOf(settings).length > 1;
  const root = join(settings.documents!, isShared ? tenantId : '');
  if (!isWithin(root, folder))
    throw new RteError(
      'invalid-command',
      `Not all the paths are within ${root}, the folder of the documents.`,
    );
  const here = realpathSync('.');
  const base = isWithin(here, folder) ? here : root;
  const targets = files.map(async (path): Promise<Target> => {
    const member = await memberOf({ ...LOCAL_USER, tenantId }, keyOf(root, path), undefined);
    return { path, name: keyOf(base, path), member };
  });
  return { targets: await Promise.all(targets), base: relative(here, base) };
}

class SiteReview {
  failures = 0;
  readonly totals = { suggestions: 0, new: 0, files: 0 };
  #failuresInARow = 0;

  constructor(
    private readonly targets: Target[],
    private readonly checks: Checks,
    private readonly storage: ReviewStorage,
    private readonly report: Report,
  ) {}

  /** With `isAll`, nothing follows, so a file that cannot be read is reported now and not when its turn comes. */
  async announceRequests(isAll: boolean): Promise<void> {
    const { targets, checks, report } = this;
    let [requests, files] = [0, 0];
    for (const [at, target] of targets.entries()) {
      report.progress('Counting the requests for', at + 1, targets.length);
      const counting = this.#with(target, async (review) => (checks.model ? review.countRequests() : 0));
      const count = await counting.catch((failure: unknown) => {
        if (isAll) this.#fail(failure, target);
        return 0;
      });
      [requests, files] = [requests + count, files + Number(count > 0)];
    }
    if (!checks.model) return report.say('This makes no requests to a model.');
    report.say(
      `This makes ${counted(requests, 'request')} to ${checks.model}, for ${files.toLocaleString('en')} of ${counted(targets.length, 'file')}.` +
        (requests ? ' A reply that is sent back, or a retry, takes one more.' : ''),
    );
  }

  async run(isDiff: boolean): Promise<void> {
    const { targets, checks, report, totals } = this;
    // Without a model nothing is waited for, and one file at a time takes the least memory.
    const outcomes = inTurn(targets, checks.model ? FILES_AT_A_TIME : 1, (target) =>
      this.#review(target, isDiff).catch((failure: unknown) => ({
        target,
        failure,
        findings: [],
        patch: undefined,
      })),
    );
    let done = 0;
    for await (const { target, failure, findings, patch } of outcomes) {
      await (patch ? report.write(patch) : report.findings(target.name, findings));
      // A patch takes every suggestion unseen, so those that a person should look at are named.
      if (patch) report.warnings(target.name, findings);
      if (failure) this.#fail(failure, target);
      totals.suggestions += findings.length;
      totals.new += findings.filter(({ isNew }) => isNew).length;
      totals.files += Number(findings.length > 0);
      report.progress('Checked', ++done, targets.length);
    }
    if (!this.#mayAsk)
      report.say(
        `No further requests were made after those for ${MOST_FAILURES_IN_A_ROW} files in a row had failed.`,
      );
  }

  #fail(failure: unknown, { name }: Target): void {
    this.failures++;
    this.report.fail(failure, name);
  }

  get #mayAsk(): boolean {
    return this.#failuresInARow < MOST_FAILURES_IN_A_ROW;
  }

  #review(target: Target, isDiff: boolean) {
    return this.#with(target, async (review) => {
      await review.run(this.#mayAsk);
      const { failure, isAnswered, isSkipped, file } = review;
      this.failures += Number(isSkipped);
      if (this.#mayAsk && isAnswered) this.#failuresInARow = 0;
      else if (failure && !isBadReply(failure)) this.#failuresInARow++;
      const findings = review.findings();
      return {
        target,
        failure,
        findings,
        patch: isDiff ? patchOf(target.name, file.bytes, review.accepted()) : undefined,
      };
    });
  }

  async #with<Result>(target: Target, work: (review: FileReview) => Promise<Result>): Promise<Result> {
    const review = await FileReview.of(target, this.checks, this.storage);
    return work(review).finally(() => review.close());
  }
}

/** Resolves to the exit code: 0 if nothing was found, 1 if something was, and 2 if any part failed. */
export async function runReview(
  { paths, tenant, diff = false, dryRun = false, ...options }: ReviewOptions,
  given: Settings,
) {
  if (!paths.length)
    throw new RteError('invalid-command', 'Name the files or folders: rte-ai-editor review PATH.');
  const [found, report] = [await findFiles(paths), new Report(process.env.GITHUB_ACTIONS === 'true')];
  const checks = await checksOf(options, given);
  if (!given.documents && tenantsOf(given).length > 1)
    throw new RteError(
      'invalid-command',
      'With several tenants, give --documents the folder that holds theirs.',
    );
  const settings = { ...given, documents: await siteFolderOf(found, given) };
  const { targets, base } = await targetsOf(found, settings, tenant);
  const storage = new ReviewStorage(settings, diff || dryRun);
  const review = new SiteReview(targets, checks, storage, report);
  process.stdout.on('error', () => {});
  for (const name of found.ignored) report.say(`${name} is not an HTML or Markdown file, and is left out.`);
  for (const failure of found.failures) report.fail(failure);
  try {
    // This also makes a store that cannot be opened fail once, and not for every file.
    await storage.saveFolder(settings.documents);
    if (checks.model || dryRun) await review.announceRequests(dryRun);
    if (!dryRun) await review.run(diff);
  } finally {
    await storage.close();
  }

  const { totals } = review;
  const failures = review.failures + found.failures.length;
  if (dryRun) return failures ? 2 : 0;
  const all = counted(targets.length, 'file');
  const news =
    diff || totals.new === totals.suggestions ? '' : `, ${totals.new.toLocaleString('en')} of them new`;
  report.say(
    (totals.suggestions
      ? `${counted(totals.suggestions, 'suggestion')} in ${totals.files.toLocaleString('en')} of ${all}${news}.`
      : `No suggestions in ${all}.`) +
      (failures ? ` ${counted(failures, 'file')} could not be checked in full.` : ''),
  );
  const folder = relative('.', settings.documents) || '.';
  if (totals.suggestions && !diff)
    report.say(
      `To decide them, run: npx rte-ai-editor serve --documents ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`,
    );
  if (totals.suggestions && diff && base)
    report.say(`Run git apply in ${base}, where the paths of the patch start.`);
  return failures ? 2 : Number(totals.suggestions > 0);
}
