// Values to compare with. No estimator of D(n) reads the entry for that n.
import { type Measured, parseLog10 } from './huge-number.js';

/** D(0) to D(9): OEIS A000372. */
export const EXACT_DEDEKIND: readonly bigint[] = [
  2n,
  3n,
  6n,
  20n,
  168n,
  7581n,
  7828354n,
  2414682040998n,
  56130437228687557907788n,
  286386577668298411128469151667598498812366n,
];

export interface PublishedValue extends Measured {
  n: number;
  /** As printed. */
  value: string;
  coreDays: number;
}

function published(n: number, value: string, standardError: string, coreDays: number): PublishedValue {
  const log10 = parseLog10(value);
  return { n, value, log10, relativeError: 10 ** (parseLog10(standardError) - log10), coreDays };
}

/**
 * The weight layer branching table of Fihman, Van Hirtum and Plessl (arXiv 2607.08446). Their headline D(10) comes from
 * another method and is not used: its stated error is six times smaller than its protocol allows.
 */
export const PAPER_LAYER_BRANCHING: readonly PublishedValue[] = [
  published(10, '8.93708404e78', '3.08476142e75', 6.1),
  published(11, '3.63437475e144', '1.67617548e141', 13.3),
  published(12, '7.14919263e283', '5.35341147e280', 28.7),
  published(13, '6.03589738e525', '1.33138745e523', 36.6),
  published(14, '5.58483742e1043', '4.06197320e1041', 110.7),
  published(15, '3.80603932e1953', '5.29965888e1951', 260.21),
];

export interface Reference extends Measured {
  source: 'exact' | 'paper';
}

/** The exact D(n) where it is known, else the paper's estimate, else null. */
export function referenceValue(n: number): Reference | null {
  if (n < EXACT_DEDEKIND.length) {
    return { source: 'exact', log10: parseLog10(String(EXACT_DEDEKIND[n])), relativeError: 0 };
  }
  const row = PAPER_LAYER_BRANCHING.find((candidate) => candidate.n === n);
  return row ? { source: 'paper', log10: row.log10, relativeError: row.relativeError } : null;
}
