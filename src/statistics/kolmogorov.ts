import { sum } from './moments.js';

/** A law on 0, 1, 2, ..., as weights in any unit. */
export interface Histogram {
  weights: ArrayLike<number>;
  /** The number of independent, unweighted values that it is worth; infinite for an exact law. */
  effectiveCount: number;
}

export interface KolmogorovSmirnov {
  /** The largest distance between the two distribution functions. */
  statistic: number;
  pValue: number;
}

/** P(sup |B| ≥ x) for a Brownian bridge B. */
export function kolmogorovTail(x: number): number {
  // Below 0.2 the tail is 1 to 12 digits, and the series would need ever more terms.
  if (x < 0.2) return 1;
  let tail = 0;
  for (let k = 30; k >= 1; k--) tail = 2 * Math.exp(-2 * k * k * x * x) - tail;
  return Math.min(1, tail);
}

/**
 * The limiting test for one sample or two. Equal values enter the distribution functions together; with such ties the
 * bridge is seen at fewer places than the p-value allows for, so the p-value errs on the large side.
 */
export function kolmogorovSmirnov(first: Histogram, second: Histogram): KolmogorovSmirnov {
  const [firstTotal, secondTotal] = [sum(first.weights), sum(second.weights)];
  let difference = 0;
  let statistic = 0;
  for (let value = 0; value < first.weights.length; value++) {
    difference += first.weights[value] / firstTotal - second.weights[value] / secondTotal;
    statistic = Math.max(statistic, Math.abs(difference));
  }
  const scale = Math.sqrt(1 / first.effectiveCount + 1 / second.effectiveCount);
  return { statistic, pValue: kolmogorovTail(statistic / scale) };
}
