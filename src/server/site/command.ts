// The command `rte-ai-editor review`.
import { existsSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { RteError } from '../../protocol/errors.js';
import { type Settings, dataDirOf } from '../cli/settings.js';
import { storeOf, tenantFor, tenantsOf } from '../cli/team.js';
import { isBadReply } from '../errors.js';
import { LOCAL_USER } from '../http/guards.js';
import { memberOf } from '../review/access.js';
import { Ledger } from '../review/ledger.js';
import { type CheckOptions, type Checks, checksOf } from './checks.js';
import { FileReview, type Shelf, type Target } from './file-review.js';
import { type Found, findFiles, isWithin, keyOf } from './files.js';
import { patchOf } from './patch.js';
import { Report, counted } from './report.js';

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
  if (isShared && !settings.documents)
    throw new RteError(
      'invalid-command',
      'With several tenants, give --documents the folder that holds theirs.',
    );
  const root = isShared ? join(settings.documents!, tenantId) : (settings.documents ?? folder);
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

/** A run that stores nothing still heeds an earlier one's ledger, but does not create one. */
function shelfOf(settings: Settings, isReadOnly: boolean): Shelf | undefined {
  if (isReadOnly && !settings.redisUrl && !existsSync(dataDirOf(settings))) return undefined;
  const store = storeOf(settings);
  return { store, ledger: new Ledger(store, settings.limits), isReadOnly };
}

class SiteReview {
  failures = 0;
  readonly totals = { suggestions: 0, new: 0, files: 0 };
  #failuresInARow = 0;

  constructor(
    private readonly targets: Target[],
    private readonly checks: Checks,
    private readonly shelf: Shelf | undefined,
    private readonly report: Report,
  ) {}

  async announceRequests(): Promise<void> {
    const { targets, checks, report } = this;
    if (!checks.model) return report.say('This makes no requests to a model.');
    let [requests, files] = [0, 0];
    for (const [at, target] of targets.entries()) {
      report.progress('Counting the requests for', at + 1, targets.length);
      // A file that cannot be read is reported when its turn comes.
      const count = await this.#with(target, (review) => review.countRequests()).catch(() => 0);
      [requests, files] = [requests + count, files + Number(count > 0)];
    }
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
      if (failure) report.fail(failure, target.name);
      this.failures += Number(!!failure);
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

  get #mayAsk(): boolean {
    return this.#failuresInARow < MOST_FAILURES_IN_A_ROW;
  }

  #review(target: Target, isDiff: boolean) {
    return this.#with(target, async (review) => {
      await review.run(this.#mayAsk);
      const { failure, isAnswered, file } = review;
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
    const review = await FileReview.of(target, this.checks, this.shelf);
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
  const { targets, base } = await targetsOf(found, given, tenant);
  const settings = { ...given, documents: given.documents ?? found.folder };
  const shelf = shelfOf(settings, diff || dryRun);
  const review = new SiteReview(targets, checks, shelf, report);
  process.stdout.on('error', () => {});
  for (const name of found.ignored) report.say(`${name} is not an HTML or Markdown file, and is left out.`);
  for (const failure of found.failures) report.fail(failure);
  try {
    // A ledger that cannot be opened fails here once, and not for every file.
    if (targets[0]) await shelf?.ledger.read(targets[0].member, {});
    if (checks.model || dryRun) await review.announceRequests();
    if (dryRun) return 0;
    await review.run(diff);
  } finally {
    await shelf?.store.close();
  }

  const { totals } = review;
  const failures = review.failures + found.failures.length;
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
      `To decide them, run: rte-ai-editor serve --documents ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}`,
    );
  if (totals.suggestions && diff && base)
    report.say(`Run git apply in ${base}, where the paths of the patch start.`);
  return failures ? 2 : Number(totals.suggestions > 0);
}
