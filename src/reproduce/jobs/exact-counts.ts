import { LARGEST_LISTED } from '../../lattice/enumeration.js';
import { antichainTotal, countClasses, countFunctions, LARGEST_COUNTED } from '../../lattice/exact-counts.js';

/** Each list is indexed by n. */
export interface ExactCounts {
  functions: number[];
  classes: number[];
  antichainTotals: number[];
}

export function exactCounts(_: null): ExactCounts {
  const upTo = (largest: number, count: (n: number) => number): number[] =>
    Array.from({ length: largest + 1 }, (_, n) => count(n));
  return {
    functions: upTo(LARGEST_COUNTED, countFunctions),
    classes: upTo(LARGEST_LISTED, countClasses),
    antichainTotals: upTo(LARGEST_COUNTED, antichainTotal),
  };
}
