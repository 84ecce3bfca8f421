import { measureCosts } from '../cost.js';
import type { BenchSuite } from '../suite.js';

/** A prototype of the method in native code, on a 2-core AMD EPYC machine. */
const NATIVE_COST: Readonly<Record<number, number>> = {
  10: 8.8e-8,
  11: 1.5e-6,
  12: 1.0e-7,
  13: 6.0e-7,
  14: 1.7e-7,
  15: 3.3e-7,
};

export const suite: BenchSuite = {
  summary: 'the cost of defect branching, against that of a native prototype',
  byDefault: true,
  run: (options) =>
    measureCosts(
      {
        method: 'defects',
        seconds: { 10: 5, 11: 10, 12: 5, 13: 5, 14: 5, 15: 10 },
        rival: { name: 'the prototype', cost: NATIVE_COST },
        wantedGain: (n) => (n === 11 ? 3 : 1),
      },
      options,
    ),
};
