// Are the error bars honest? Many short runs that differ only in their seed are set against the errors they state.
import { referenceValue } from '../lattice/known-values.js';
import { mean, variance } from '../statistics/moments.js';
import type { Method, Spec } from './method.js';
import { runInline } from './run-inline.js';

export interface Trial {
  log10: number | null;
  relativeError: number | null;
  reliable: boolean;
  coreSeconds: number;
}

export interface Calibration {
  runs: number;
  /** Runs with an error bar above zero. The figures below cover them all, reliable or not. */
  estimated: number;
  reliable: number;
  /** What z-scores are measured from: the exact D(n), or else the mean of the runs, which leaves `zMean` near 0. */
  against: 'exact' | 'mean';
  zMean: number;
  zSpread: number;
  zLargest: number;
  /** The relative standard deviation of the estimates, and the root mean square of their stated errors. */
  scatter: number;
  statedError: number;
  /** scatter² × mean core-seconds. */
  cost: number;
}

export function runTrial(method: Method, spec: Spec, steps: number | bigint): Trial {
  const { analysis, coreSeconds } = runInline(method, spec, { steps });
  const { log10, relativeError, doubt } = analysis;
  return { log10, relativeError, reliable: doubt === null, coreSeconds };
}

/** Null when fewer than two trials have an error bar. */
export function summariseTrials(n: number, trials: readonly Trial[]): Calibration | null {
  const usable = trials.flatMap(({ log10, relativeError }) =>
    log10 !== null && relativeError ? [{ log: log10 * Math.LN10, relativeError }] : [],
  );
  if (usable.length < 2) return null;
  const logs = usable.map(({ log }) => log);
  const reference = referenceValue(n);
  const exact = reference?.source === 'exact';
  const centre = exact ? reference.log10 * Math.LN10 : mean(logs);
  const scores = usable.map(({ log, relativeError }) => (log - centre) / relativeError);
  const scatterSquared = variance(logs) ?? 0;
  return {
    runs: trials.length,
    estimated: usable.length,
    reliable: trials.filter((trial) => trial.reliable).length,
    against: exact ? 'exact' : 'mean',
    zMean: mean(scores),
    zSpread: Math.sqrt(variance(scores) ?? 0),
    zLargest: Math.max(...scores.map(Math.abs)),
    scatter: Math.sqrt(scatterSquared),
    statedError: Math.sqrt(mean(usable.map(({ relativeError }) => relativeError ** 2))),
    cost: scatterSquared * mean(trials.map(({ coreSeconds }) => coreSeconds)),
  };
}
