import { expect, it } from 'vitest';
import { formatLog10 } from '../../src/lattice/huge-number.js';
import { referenceValue } from '../../src/lattice/known-values.js';
import { korshunovLog10 } from '../../src/lattice/korshunov.js';
import { binomial } from '../../src/lattice/truth-table.js';

const PRINTED = `2.00000e0 6.80423e0 6.59489e0 4.60271e1 1.85190e2 1.53486e4 8.15160e6 2.67911e12 5.42792e22 1.15330e41
  8.55613e78 2.56214e144 6.93452e283 8.02244e525 5.51832e1043 7.93171e1953`.split(/\s+/);

const percentOff = (n, sign) => Math.round(100 * (10 ** (korshunovLog10(n, sign) - referenceValue(n).log10) - 1));

it("gives the 16 rows of the paper's table to the printed digits", () => {
  expect(PRINTED.map((_, n) => formatLog10(korshunovLog10(n, 'plus'), 6))).toEqual(PRINTED);
});

it('is 108 % high at n = 15 with the plus sign, and 29 % low with the minus sign', () => {
  expect([percentOff(15, 'plus'), percentOff(15, 'minus')]).toEqual([108, -29]);
});

it('has one value for even n, and stays just above the count of one-level functions up to n = 24', () => {
  for (let n = 16; n <= 24; n++) {
    expect(korshunovLog10(n, 'plus') === korshunovLog10(n, 'minus')).toBe(n % 2 === 0);
    const ratio = korshunovLog10(n, 'minus') / (binomial(n, n >> 1) * Math.log10(2));
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(1.01);
  }
});
