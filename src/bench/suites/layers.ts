import { measureCosts } from '../cost.js';
import type { BenchSuite } from '../suite.js';

/** The authors' C++ program on a 2-core AMD EPYC machine; docs/performance.md gives the method. */
const AUTHORS_COST: Readonly<Record<number, number>> = { 10: 0.023, 11: 0.072, 12: 0.63, 13: 2.0, 14: 43, 15: 195 };

export const suite: BenchSuite = {
  summary: "the cost of weight layer branching, against that of the authors' program",
  byDefault: true,
  run: (options) =>
    measureCosts(
      {
        method: 'layers',
        seconds: { 10: 2, 11: 3, 12: 5, 13: 10, 14: 25, 15: 50 },
        rival: { name: "the authors'", cost: AUTHORS_COST },
        wantedGain: () => 75,
      },
      options,
    ),
};
