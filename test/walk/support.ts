import { expect, it } from 'vitest';
import { sigmaDistance } from '../../src/lattice/huge-number.js';
import { referenceValue } from '../../src/lattice/known-values.js';
import { flip } from '../../src/lattice/truth-table.js';
import { runInline } from '../../src/methods/run-inline.js';
import { sealed } from '../../src/methods/walk-chain.js';

export const specOf = (method, n, given = {}) => ({ n, seed: '1', options: method.resolveOptions?.(n, given) ?? {} });

export const run = (method, n, steps, given = {}) => runInline(method, specOf(method, n, given), { steps });

export const sigmas = (n, measured) => Math.abs(sigmaDistance(measured, referenceValue(n)));

/** A right estimate lies beyond this about once in 3,000 times, given that its error is itself estimated. */
export const SIGMA_LIMIT = 4;

export function itIsExactUpToTwoVariables(method) {
  it.each([0, 1, 2])('gives D(%i) exactly', (n) => {
    const { analysis } = run(method, n, 1e5);
    expect(analysis).toMatchObject({ relativeError: 0, doubt: null });
    expect(analysis.log10).toBeCloseTo(referenceValue(n).log10, 12);
  });

  it.each([1, 10, 1000])('calls no result of %i steps reliable', (steps) => {
    for (const n of [4, 9]) expect(run(method, n, steps).analysis.doubt).toBeTruthy();
  });
}

export function itCatchesAFaultyMachine(method) {
  it('catches a flipped bit and an altered total', () => {
    const spec = specOf(method, 6);
    const [chain] = run(method, 6, 2e5).chains;
    const spoilt = (change, reseal) => {
      const state = structuredClone(chain.state);
      change(state);
      return { ...chain, state: reseal ? sealed(state, state.sums) : state };
    };
    const nudge = ({ sums }) => sums.set([sums[2] - 1e-6], 2);
    expect(() => method.check(spec, chain)).not.toThrow();
    expect(() => method.check(spec, spoilt(nudge, false))).toThrow(/altered/);
    expect(() => method.advance(spec, spoilt(nudge, false), 1)).toThrow(/altered/);
    // These stand for faults inside a piece of work, which its seal then covers.
    const notMonotone = spoilt(({ table }) => flip(table, 0), true);
    const tooLarge = spoilt(({ sums }) => sums.set([1e9]), true);
    expect(() => method.check(spec, notMonotone)).toThrow(/not monotone/);
    expect(() => method.check(spec, tooLarge)).toThrow(/do not fit/);
  });
}
