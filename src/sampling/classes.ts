import { uniformIntegers } from '../kernels/integers/kernel.js';
import { listClasses } from '../lattice/enumeration.js';
import { factorial, permute, tableWords } from '../lattice/permutations.js';
import { chunkedSampler, type RestartableSampler, wordsToTables } from './chunked.js';

/** The classes of functions under permutation of the variables, in memory or on disk. */
export interface ClassTable {
  count: number;
  /** One member, as `tableWords(n)` words. */
  representative(index: number): Uint32Array;
  size(index: number): number;
}

export function computedClasses(n: number): ClassTable {
  const { representatives, sizes } = listClasses(n);
  const width = tableWords(n);
  return {
    count: sizes.length,
    representative: (index) => representatives.subarray(index * width, (index + 1) * width),
    size: (index) => sizes[index],
  };
}

const TRIALS = 256;

/**
 * Picks a class uniformly, keeps it with the chance size / n!, and permutes its variables at random. Rejection needs no
 * pass over the table and no memory, and keeps 98 % of the picks at n = 7.
 */
export function classSampler(n: number, classes: ClassTable): RestartableSampler {
  const permutations = factorial(n);
  const width = tableWords(n);
  const words = new Uint32Array(TRIALS * width);
  const member = new Uint32Array(width);
  return chunkedSampler(n, (random) => () => {
    const picks = uniformIntegers(random, TRIALS, classes.count);
    const gates = uniformIntegers(random, TRIALS, permutations);
    const ranks = uniformIntegers(random, TRIALS, permutations);
    let kept = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      if (gates[trial] >= classes.size(picks[trial])) continue;
      member.set(classes.representative(picks[trial]));
      permute(member, n, ranks[trial]);
      words.set(member, width * kept++);
    }
    return wordsToTables(words.subarray(0, width * kept), n);
  });
}
