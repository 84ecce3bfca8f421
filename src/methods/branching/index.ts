// From the ratios of neighbouring layers to layer sizes and D(n). The dual of a function of weight w has weight 2^n − w,
// so the walk down from the top measures the same ratios as the walk up from the bottom, and the two are averaged.
import { sumLog10 } from '../../lattice/huge-number.js';
import { sum } from '../../statistics/moments.js';
import type { Diagnostic, LayerSize } from '../method.js';

/** What one end of the lattice measured. Entry i leads from the layer i steps from that end to the next one inward. */
export interface End {
  /** ln(S(i + 1) / S(i)). */
  logRatios: ArrayLike<number>;
  /** What each ratio adds to the variance of their running sum. */
  variances: ArrayLike<number>;
}

export interface Branching {
  log10: number;
  /** For independent ratios. */
  relativeError: number;
  /** Weights 0 to 2^n. */
  layers: LayerSize[];
  midpoint: Diagnostic;
}

/** The ratios that each end measures to reach the middle. */
export function ratioCount(n: number): number {
  return Math.ceil(2 ** (n - 1));
}

function log10Sizes(n: number, logRatios: ArrayLike<number>): Float64Array {
  const top = 1 << n;
  const sizes = new Float64Array(top + 1);
  for (let weight = 1; 2 * weight <= top; weight++) {
    sizes[weight] = sizes[weight - 1] + logRatios[weight - 1] / Math.LN10;
    sizes[top - weight] = sizes[weight];
  }
  return sizes;
}

/** The derivative of ln D by each log ratio: the share of D that lies more than i layers from both ends. */
export function tailShares(n: number, logRatios: ArrayLike<number>): Float64Array {
  const sizes = log10Sizes(n, logRatios);
  const total = sumLog10(sizes);
  const tails = new Float64Array(ratioCount(n));
  let beyond = 0;
  for (let weight = (1 << n) >> 1; weight > 0; weight--) {
    beyond += (2 * weight === 1 << n ? 1 : 2) * Math.exp((sizes[weight] - total) * Math.LN10);
    tails[weight - 1] = beyond;
  }
  return tails;
}

/** Each end has `ratioCount(n)` finite entries. */
export function joinEnds(n: number, bottom: End, top: End): Branching {
  const logRatios = Float64Array.from(bottom.logRatios).map((logRatio, i) => (logRatio + top.logRatios[i]) / 2);
  const variances = Float64Array.from(bottom.variances).map((variance, i) => (variance + top.variances[i]) / 4);
  const sizes = log10Sizes(n, logRatios);
  const parts = tailShares(n, logRatios).map((tail, i) => tail * tail * variances[i]);
  const total = sum(parts);
  const running = new Float64Array(variances.length + 1);
  for (let i = 0; i < variances.length; i++) running[i + 1] = running[i] + variances[i];

  const layers = Array.from(sizes, (log10, layer): LayerSize => {
    const depth = Math.min(layer, (1 << n) - layer);
    const ends = 2 * layer === 1 << n ? 1 : 2;
    const varianceShare = depth > 0 && total > 0 ? parts[depth - 1] / total / ends : 0;
    return { layer, log10, relativeError: Math.sqrt(running[depth]), varianceShare };
  });
  const midpoint: Diagnostic = {
    key: 'midpointDiscrepancy',
    label: 'midpoint discrepancy',
    value: sum(Float64Array.from(bottom.logRatios).map((logRatio, i) => logRatio - top.logRatios[i])),
    error: 2 * Math.sqrt(running[variances.length]),
  };
  return { log10: sumLog10(sizes), relativeError: Math.sqrt(total), layers, midpoint };
}
