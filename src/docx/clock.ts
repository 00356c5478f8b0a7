// Word states the time of a tracked change or comment as the author's clock showed it, marked as UTC although it is not.
// Newer versions add the true time as `dateUtc`.

/** A date rounded down to whole seconds, which is all that Word keeps. An invalid date becomes the present time. */
export const instantOf = (date: string) =>
  new Date(Math.floor((Date.parse(date) || Date.now()) / 1000) * 1000);

/** A date whose UTC fields are what this computer's clock showed at the given time. */
export function clockOf(date: string): Date {
  const instant = instantOf(date);
  return new Date(instant.getTime() - 60_000 * instant.getTimezoneOffset());
}

/** The reverse of `clockOf`, in ISO 8601. */
export const fromClock = (clock: string) => new Date(clock.replace(/Z$/, '')).toISOString();
