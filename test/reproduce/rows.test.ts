import { expect, it } from 'vitest';
import { parseLog10 } from '../../src/lattice/huge-number.js';
import { deviationOf, exactRow, hugeRow, meanOf, measuredRow, unresolved } from '../../src/reproduce/rows.js';

it('measures a distance in the joint error of both figures', () => {
  expect(measuredRow('', '10.0000', 0.4, { value: 11, error: 0.3 })).toMatchObject({
    ours: '11.00',
    ourError: '3.0e-1',
    sigma: expect.closeTo(2),
    verdict: 'agrees',
  });
  expect(measuredRow('', '10.0000', 0.4, { value: 7.5, error: 0.3 })).toMatchObject({ verdict: 'differs' });
  expect(exactRow('', '168', '167').verdict).toBe('differs');
});

it('allows for the rounding of a published figure', () => {
  expect(measuredRow('', '21.5', 0, { value: 21.54, error: 0.001 }).verdict).toBe('agrees');
  expect(measuredRow('', '21.500', 0, { value: 21.54, error: 0.001 }).verdict).toBe('differs');
});

it('compares numbers beyond 1e308, and passes no verdict on a run that is in doubt', () => {
  const ours = { log10: parseLog10('4.2e1953'), relativeError: 0.006, doubt: null };
  expect(hugeRow('', '4e1953', '3.2e1951', ours)).toMatchObject({ sigma: expect.closeTo(4.88), verdict: 'differs' });
  expect(hugeRow('', '4e1953', '3.2e1951', { ...ours, doubt: 'too short' }).verdict).toBe('needs-longer');
});

it('gives no figure from too few samples, and says how much more work would resolve a small one', () => {
  const coins = (count) => Array.from({ length: count }, (_, index) => index % 2);
  expect([meanOf(coins(29)), deviationOf(coins(29))]).toEqual([null, null]);
  expect(meanOf(coins(100))).toEqual({ value: 0.5, error: expect.closeTo(0.0503, 4) });
  expect(unresolved('0.003', { value: 0.01, error: 0.01 })).toBe('about 100 times as long');
  expect(unresolved('0.3', { value: 0.3, error: 0.01 })).toBeNull();
});

it('gives the error of a standard deviation at the size of D(10) too', () => {
  const values = Array.from({ length: 99 }, (_, index) => index % 3);
  const [small, huge] = [deviationOf(values), deviationOf(values.map((value) => value * 1e78))];
  expect(small.error).toBeCloseTo(0.029, 3);
  expect(huge.error / 1e78).toBeCloseTo(small.error, 10);
});
