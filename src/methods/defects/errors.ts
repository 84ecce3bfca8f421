// The scatter of the blocks, turned into the variance of the estimate.

import { ROW, ROW_WIDTH } from '../../kernels/defects/walk.js';
import { blockCount } from '../../statistics/blocks.js';
import { autocorrelation, mean, sum, variance } from '../../statistics/moments.js';
import type { DefectsState } from './state.js';

export const FEWEST_BLOCKS = 4;

/** Steps in the closed slices of the chain's phase. */
export function talliedSteps({ totals }: DefectsState): number {
  let steps = 0;
  for (let row = 0; row < totals.length; row += ROW_WIDTH) steps += totals[row + ROW.edges];
  return steps;
}

export interface Scatter {
  /** The variance of a sum over many steps, per step. */
  perStep: number;
  /** Between neighbouring blocks. */
  correlation: number;
  /** The share of the scatter that the most extreme block makes. */
  largestShare: number;
}

/** Null for a chain with too few blocks. */
export function scatterOf({ blocks }: DefectsState): Scatter | null {
  const count = blockCount(blocks);
  if (count < FEWEST_BLOCKS) return null;
  const centre = mean(blocks.sums);
  const squares = blocks.sums.map((value) => (value - centre) * (value - centre));
  return {
    perStep: (variance(blocks.sums) ?? 0) / blocks.length,
    // Independent blocks show −1 / count.
    correlation: autocorrelation(blocks.sums, 1) + 1 / count,
    largestShare: Math.max(...squares) / (sum(squares) || 1),
  };
}
