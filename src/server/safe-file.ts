import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** A write takes milliseconds, so a lock this old was left by a process that died. */
const STALE_LOCK_AGE = 15_000;
const LOCK_POLL_INTERVAL = 20;

export const hasCode = (thrown: unknown, code: string) => (thrown as NodeJS.ErrnoException).code === code;

async function flushed(path: string, flags: string, text?: string | Uint8Array, like?: Stats): Promise<void> {
  const file = await open(path, flags, 0o600);
  try {
    if (text !== undefined) await file.writeFile(text);
    // Only root may give a file away.
    if (like) await file.chown(like.uid, like.gid).catch(() => {});
    if (like) await file.chmod(like.mode);
    await file.sync();
  } finally {
    await file.close();
  }
}

interface Replacing {
  /** The file whose owner and permissions it gets. Default: it is private. */
  like?: Stats;
  /** Throws to leave the old file, at the last moment. */
  lastCheck?: () => Promise<void>;
}

/** Whenever the process or the power fails, the file holds all of its old text or all of the new. */
export async function replaceFile(
  path: string,
  text: string | Uint8Array,
  { like, lastCheck }: Replacing = {},
): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await flushed(draft, 'wx', text, like);
    await lastCheck?.();
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  // Windows cannot flush a directory.
  if (process.platform !== 'win32') await flushed(dirname(path), 'r');
}

/** Runs `work` while no other process does so for the same file. */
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
