// How far a campaign is from its end. The variance of an estimate falls as 1 / work.
import type { Limits } from './campaigns.js';
import type { AnalysedStream } from './pooled-streams.js';

export interface Forecast {
  progress: number | null;
  /** Infinite without a limit; null while it cannot be told. */
  coreSecondsLeft: number | null;
}

export function forecast(limits: Limits, own: AnalysedStream | undefined): Forecast {
  if (!own || own.stream.finished) return { progress: 1, coreSecondsLeft: 0 };
  const { coreSeconds, steps } = own.stream;
  const { relativeError } = own.estimate;
  const shares: number[] = [];
  if (limits.budgetSeconds !== null) shares.push(coreSeconds / limits.budgetSeconds);
  if (limits.steps !== null) shares.push(Number(steps) / Number(limits.steps));
  if (limits.targetError !== null) shares.push(relativeError === null ? 0 : (limits.targetError / relativeError) ** 2);
  if (shares.length === 0) return { progress: null, coreSecondsLeft: Number.POSITIVE_INFINITY };
  const progress = Math.min(1, Math.max(...shares));
  return { progress, coreSecondsLeft: progress > 0 ? coreSeconds / progress - coreSeconds : limits.budgetSeconds };
}

/** Campaigns get equal shares of the workers, so by the time one ends, each other has had as much, or has ended. */
export function secondsUntilDone(
  left: number | null,
  allLeft: ReadonlyArray<number | null>,
  pace: number | null,
): number | null {
  if (left === null || !Number.isFinite(left) || !pace) return null;
  return allLeft.reduce<number>((total, other) => total + Math.min(left, other ?? left), 0) / pace;
}
