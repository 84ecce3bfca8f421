// Korshunov's asymptotic formulas for D(n), one for even n and one for odd n.
import { binomial } from './truth-table.js';

/**
 * The sign of the term n²·2^(−n−6) in the formula for odd n. The paper's table has it as a plus; a second-order cluster
 * expansion gives a minus, with which the error shrinks as n grows. Even n is the same under both.
 */
export type KorshunovSign = 'plus' | 'minus';

/** The base-10 logarithm of the formula's value. */
export function korshunovLog10(n: number, sign: KorshunovSign): number {
  const middle = Math.floor(n / 2);
  const width = binomial(n, middle);
  const below = binomial(n, middle - 1);
  if (n % 2 === 0) {
    const defects = below * (2 ** -middle + n * n * 2 ** (-n - 5) - n * 2 ** (-n - 4));
    return (width * Math.LN2 + defects) / Math.LN10;
  }
  const disputed = (sign === 'plus' ? 1 : -1) * n * n * 2 ** (-n - 6);
  const lowerDefects = below * (2 ** (-middle - 2) + disputed - n * 2 ** (-n - 3));
  const upperDefects = width * (2 ** (-middle - 1) + n * n * 2 ** (-n - 4));
  return ((width + 1) * Math.LN2 + lowerDefects + upperDefects) / Math.LN10;
}
