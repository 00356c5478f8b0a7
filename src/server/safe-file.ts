import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** A write takes milliseconds, so a lock this old was left by a process that died. */
const STALE_LOCK_AGE = 15_000;
const LOCK_POLL_INTERVAL = 20;

export const hasCode = (thrown: unknown, code: string) => (thrown as NodeJS.ErrnoException).code === code;

async function writeAndSync(
  path: string,
  flags: string,
  text?: string | Uint8Array,
  like?: Stats,
): Promise<void> {
  const file = await open(path, flags, 0o600);
  try {
    if (text !== undefined) await file.writeFile(text);
    // Only root may change a file's owner, so a failure is ignored.
    if (like) await file.chown(like.uid, like.gid).catch(() => {});
    if (like) await file.chmod(like.mode);
    await file.sync();
  } finally {
    await file.close();
  }
}

interface ReplaceOptions {
  /** The new file gets the owner and permissions in these stats. By default only its owner can read it. */
  like?: Stats;
  /** Runs just before the old file is replaced, and can throw to keep the old file. */
  lastCheck?: () => Promise<void>;
}

/**
 * Replaces a file atomically: even after a crash or a power cut, the file has either all of its old content or all of
 * the new.
 */
export async function replaceFile(
  path: string,
  text: string | Uint8Array,
  { like, lastCheck }: ReplaceOptions = {},
): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await writeAndSync(draft, 'wx', text, like);
    await lastCheck?.();
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  // The directory is flushed too, so that the rename survives a power cut. Windows cannot do that.
  if (process.platform !== 'win32') await writeAndSync(dirname(path), 'r');
}

/** Runs `work` while holding a lock on the file, which other processes that use this function wait for. */
export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const lock = `${path}.lock`;
  const release = () => rm(lock, { recursive: true, force: true });
  for (;;) {
    try {
      await mkdir(lock);
      break;
    } catch (thrown) {
      if (!hasCode(thrown, 'EEXIST')) throw thrown;
    }
    const madeAt = (await stat(lock).catch(() => undefined))?.mtimeMs ?? Date.now();
    await (Math.abs(Date.now() - madeAt) > STALE_LOCK_AGE ? release() : sleep(LOCK_POLL_INTERVAL));
  }
  return work().finally(release);
}
