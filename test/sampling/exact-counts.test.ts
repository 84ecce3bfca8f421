import { expect, it } from 'vitest';
import { listClasses } from '../../src/lattice/enumeration.js';
import { exactCensus } from '../../src/lattice/exact-counts.js';
import { KNOWN_CLASS_COUNTS } from '../../src/lattice/known-classes.js';
import { EXACT_DEDEKIND } from '../../src/lattice/known-values.js';
import { classSize, permute, swapVariables, tableWords } from '../../src/lattice/permutations.js';
import { binomial, valueAt } from '../../src/lattice/truth-table.js';
import { sum } from '../../src/statistics/moments.js';
import EXACT from '../fixtures/exact-counts.json';

/** OEIS A118077. */
const ANTICHAIN_TOTALS = [1, 2, 6, 32, 454, 35_512, 66_584_412, 36_566_354_210_304];

it.each(EXACT)('computes D($n), its layers, levels and antichains', ({ n, countByWeight, functionsTrueAtLevel }) => {
  const census = exactCensus(n);
  expect(BigInt(census.count)).toBe(EXACT_DEDEKIND[n]);
  expect([...census.byWeight]).toEqual(countByWeight);
  expect([...census.trueByLevel].map((points, level) => points / binomial(n, level))).toEqual(functionsTrueAtLevel);
  expect(sum(census.minimalByLevel)).toBe(ANTICHAIN_TOTALS[n]);
});

it.each([0, 1, 2, 3, 4, 5, 6])('computes R(%i) classes whose sizes add up to D(n)', (n) => {
  const { representatives, sizes } = listClasses(n);
  expect(sizes.length).toBe(KNOWN_CLASS_COUNTS[n]);
  expect(BigInt(sum(sizes))).toBe(EXACT_DEDEKIND[n]);
  for (let i = 0; i < sizes.length; i += 1 + (sizes.length >> 6)) {
    expect(classSize(representatives.subarray(i * tableWords(n), (i + 1) * tableWords(n)), n)).toBe(sizes[i]);
  }
});

const LOPSIDED = Uint32Array.of(0x1234abcd, 0x9e3779b9, 0x7f4a7c15, 0xdeadbeef);

it('exchanges any two of seven variables', () => {
  const values = (words, at) => Array.from({ length: 128 }, (_, x) => valueAt(new Uint8Array(words.buffer), at(x)));
  for (let high = 1; high < 7; high++) {
    for (let low = 0; low < high; low++) {
      const words = LOPSIDED.slice();
      swapVariables(words, low, high);
      const exchanged = (x) => (((x >> low) ^ (x >> high)) & 1 ? x ^ (1 << low) ^ (1 << high) : x);
      expect(values(words, (x) => x)).toEqual(values(LOPSIDED, exchanged));
    }
  }
});

it('numbers all 5,040 permutations of seven variables', () => {
  const images = Array.from({ length: 5040 }, (_, rank) => {
    const words = LOPSIDED.slice();
    permute(words, 7, rank);
    return words.join();
  });
  expect(new Set(images).size).toBe(5040);
  expect(classSize(LOPSIDED, 7)).toBe(5040);
  expect(classSize(Uint32Array.of(0, 0, 0, 0xffffffff), 7)).toBe(21);
});
