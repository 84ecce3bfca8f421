import { describe, expect, it } from 'vitest';
import { DOWN, ROW, sweep } from '../../src/kernels/layers/kernel.js';
import { seedWords } from '../../src/kernels/random/seed.js';
import { nextUnit } from '../../src/kernels/random/xoshiro.js';
import { referenceValue } from '../../src/lattice/known-values.js';
import { advanceChain } from '../../src/methods/layers/frozen/v1/chain.js';
import { layersV1 as layers } from '../../src/methods/layers/v1/index.js';
import { runInline } from '../../src/methods/run-inline.js';
import { blockError } from '../../src/statistics/block-error.js';
import { mean, sum } from '../../src/statistics/moments.js';
import { calibrate } from '../support/calibrate.js';
import { EXACT, scores, sigmas } from './exact.js';

const spec = (n) => ({ n, seed: '1', options: {} });

// 4σ for each of 10 values and 4.5σ for each of 130 layers: a false alarm in about one suite of 500.
it.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])('D(%i) and its known layer sizes lie within their errors', (n) => {
  const { analysis } = runInline(layers, spec(n), { steps: 4e5 * Math.max(1, n - 2) });
  expect(analysis.doubt).toBeNull();
  expect(sigmas(analysis, referenceValue(n).log10)).toBeLessThan(4);
  expect(analysis.relativeError === 0).toBe(n < 3);
  expect(analysis.layers.map(({ layer }) => layer)).toEqual([...Array(2 ** n + 1).keys()]);
  for (const [weight, count] of (EXACT[n]?.countByWeight ?? []).entries()) {
    expect(sigmas(analysis.layers[weight], Math.log10(count))).toBeLessThan(4.5);
  }
});

it('the tallies of both ends give the exact mean down degree of every layer', () => {
  const { chains } = runInline(layers, spec(5), { steps: 2e6 });
  const rows = chains.flatMap((chain) => layers.tallies(spec(5), chain));
  const { countByWeight, minimalTruePointsByWeight } = EXACT[5];
  for (const [weight, count] of countByWeight.entries()) {
    const parts = [0, 1].map((part) => rows.filter((row) => row.layer === weight && row.part === part));
    const down = sum(
      parts.map((own) => sum(own.map((row) => Number(row.down))) / sum(own.map((row) => Number(row.visits)))),
    );
    expect(down).toBeCloseTo(minimalTruePointsByWeight[weight] / count, 1);
  }
});

describe('the scatter over seeds at n = 7', () => {
  // With 150 seeds, these bounds are 3.7 standard errors wide: a false alarm in one suite of 2,000.
  const isHonest = ({ zMean, zSpread }) => Math.abs(zMean) < 0.3 && Math.abs(zSpread - 1) < 0.22;
  const STEPS = 150_000;

  it('matches the stated error', () => {
    const calibration = calibrate(layers, 7, 150, STEPS);
    expect(calibration).toSatisfy(isHonest);
    expect(calibration.reliable).toBeGreaterThan(135);
  });

  it('rejects a sampler whose blocks all use the same random bits', () => {
    const repeating = (n, walker, window, rates, steps, tallies) => {
      const random = walker.random.slice();
      sweep(n, walker, window, rates, steps, tallies);
      if (tallies.length > ROW) walker.random.set(random);
    };
    const wrong = { ...layers, advance: (...given) => advanceChain(repeating, ...given) };
    expect(calibrate(wrong, 7, 20, STEPS).zSpread).toBeGreaterThan(2);
  });

  it('rejects down degrees that are too low by one part in 200', () => {
    const wrong = {
      ...layers,
      analyse: (given, chains) =>
        layers.analyse(
          given,
          chains.map((chain) => scaleDown(chain, 0.995)),
        ),
    };
    expect(calibrate(wrong, 7, 20, STEPS).zMean).toBeGreaterThan(2);
  });
});

function scaleDown(chain, factor) {
  const tallies = chain.state.tallies.map((count, i) =>
    i % ROW >= DOWN ? BigInt(Math.round(Number(count) * factor)) : count,
  );
  return { ...chain, state: { ...chain.state, tallies } };
}

it('a window whose two sides disagree raises a doubt and shows in the diagnostics', () => {
  const { chains, analysis } = runInline(layers, spec(8), { steps: 2e6 });
  const shifted = (shift) => (n, walker, window, rates, steps, tallies) => {
    const before = tallies.slice();
    sweep(n, walker, window, rates, steps, tallies);
    for (let row = 0; row < tallies.length; row += ROW) tallies[row + DOWN] += shift * (tallies[row] - before[row]);
  };
  const stuck = advanceChain(shifted(1n), spec(8), layers.plan(spec(8))[13], Number(chains[13].steps));
  const wrong = layers.analyse(spec(8), chains.with(13, stuck));

  expect(analysis.doubt).toBeNull();
  expect(Math.max(...Object.values(scores(analysis)))).toBeLessThan(4);
  expect(Object.keys(scores(analysis))).toEqual(['midpointDiscrepancy', 'oppositeSides', 'largestSideGap']);
  expect(wrong.doubt).toMatch(/opposite sides disagree in 1 of/);
  expect(wrong.chains[13].problem).toBe('disagrees with the other side');
  expect(scores(wrong).oppositeSides).toBeGreaterThan(5);
  expect(scores(wrong).largestSideGap).toBeGreaterThan(5);
  expect(wrong.relativeError).toBeGreaterThan(2 * analysis.relativeError);
});

// The mean of 500 estimates is good to 2 %; the rest of the margin allows for lags that are cut off.
it.each([0, 0.3, 0.7])('block errors follow a series with a correlation of %f', (correlation) => {
  const random = seedWords(4, 'autoregression', correlation);
  let value = 0;
  const next = () => {
    value = correlation * value + (nextUnit(random) - 0.5) * Math.sqrt(12);
    return value;
  };
  const estimates = Array.from({ length: 500 }, () => {
    const series = [0, 1].map(() => Float64Array.from({ length: 48 }, next));
    const centre = mean(series.map(mean));
    return blockError(series, [centre, centre], 1).variance;
  });
  const ratio = mean(estimates) * (1 - correlation) ** 2;
  expect(ratio).toBeGreaterThan(0.85);
  expect(ratio).toBeLessThan(1.15);
});
