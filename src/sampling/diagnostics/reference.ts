import { exactCensus, LARGEST_COUNTED } from '../../lattice/exact-counts.js';
import type { Histogram } from '../../statistics/kolmogorov.js';
import { sum } from '../../statistics/moments.js';
import { openSampler, type SourceName } from '../open.js';
import { type Average, hammingFormula, survey } from './survey.js';

/** What uniform functions show. */
export interface Reference {
  /** `exact`, or the source of a sample. */
  source: 'exact' | SourceName;
  count: number;
  hamming: Average;
  antichain: Average;
  weights: Histogram;
}

function exactReference(n: number): Reference {
  const { count, byWeight, trueByLevel, minimalByLevel } = exactCensus(n);
  return {
    source: 'exact',
    count,
    hamming: { mean: hammingFormula(trueByLevel, count), error: 0 },
    antichain: { mean: sum(minimalByLevel) / count, error: 0 },
    weights: { weights: byWeight, effectiveCount: Number.POSITIVE_INFINITY },
  };
}

/**
 * Exact for n ≤ 7. Above, `count` functions of the default source, which is exactly uniform up to n = 12, on a stream that
 * no integer seed can give.
 */
export function uniformReference(
  n: number,
  count: number,
  seed: string,
  onProgress?: (done: number) => void,
): Reference {
  if (n <= LARGEST_COUNTED) return exactReference(n);
  const sampler = openSampler(n, { seed: `reference ${seed}` });
  const { hamming, antichain, weights } = survey(sampler, count, onProgress);
  return { source: sampler.source, count, hamming: { mean: hamming.mean, error: hamming.error }, antichain, weights };
}
