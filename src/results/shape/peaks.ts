// The maxima of the layer sizes that the errors establish. The sizes are symmetric, so they are unimodal exactly if they
// never fall on the way to the middle.
import { SIGMA_LIMIT } from '../../statistics/significance.js';
import { ratioVariance, type WeightProfile } from './profile.js';

/** The weights at which the errors allow a maximum, and their centre. */
export interface Summit {
  weight: number;
  from: number;
  to: number;
}

/** The lowest layer between two peaks, over the lower of them. */
export interface Dip {
  ratio: number;
  /** The standard error of the ratio. */
  error: number;
  /** The same, for a ratio too small for a double. */
  log10: number;
  relativeError: number;
  /** Of the lowest layer and of the peak, up to the middle. */
  weight: number;
  peak: number;
  /** How many standard errors the ratio lies below 1. */
  sigma: number;
}

export interface Outline {
  unimodal: boolean | null;
  /** In rising order, over all weights. */
  summits: Summit[];
  /** Where no peak is established: the weights among which the largest layers lie. */
  crest: Omit<Summit, 'weight'> | null;
  /** Beside the highest peak. */
  dip: Dip | null;
  /** The standard errors that a fall needed to count. */
  threshold: number;
}

/**
 * The standard errors that each rise needs for the verdict "unimodal". That is wrong only if some ratio is below 1, and
 * only that one must not pass by chance, so many ratios raise no limit.
 */
const CERTAIN_RISE = 3;

/** Exact ratios may be off by this in their logarithm. */
const ROUNDING = 1e-6;

/** By how many standard errors the layer b lies above the layer a. Null for an exact tie. */
function rise(profile: WeightProfile, a: number, b: number): number | null {
  const [difference, variance] = [profile.logSizes[b] - profile.logSizes[a], ratioVariance(profile, a, b)];
  return variance === 0 && Math.abs(difference) < ROUNDING ? null : difference / Math.sqrt(variance);
}

/** By the Gaussian tail bound, some pair of layers passes this less often than one given pair passes the usual limit. */
function thresholdOf(middle: number): number {
  return Math.sqrt(SIGMA_LIMIT ** 2 + 2 * Math.log((middle * (middle + 1)) / 2));
}

/** Maxima and minima in turn. Each is certain only once the sizes have moved away from it, so the last one is open. */
function turningPoints(profile: WeightProfile, threshold: number): number[] {
  const turns = [0];
  for (let weight = 1; weight < profile.logSizes.length; weight++) {
    const direction = turns.length % 2 === 1 ? 1 : -1;
    const onward = direction * (rise(profile, turns[turns.length - 1], weight) ?? 0);
    if (onward >= 0) turns[turns.length - 1] = weight;
    else if (-onward > threshold) turns.push(weight);
  }
  return turns;
}

/**
 * The outermost weights between its two neighbours that may be as high, or as low, as a turning point, and their centre.
 * The layer that measures highest owes that in part to its own noise, and a dip from it would be too deep by an error.
 */
function extentOf(profile: WeightProfile, turns: readonly number[], index: number): Summit {
  const [turn, middle] = [turns[index], profile.logSizes.length - 1];
  const sign = index % 2 === 0 ? 1 : -1;
  const isApart = (other: number): boolean => sign * (rise(profile, other, turn) ?? 0) > SIGMA_LIMIT;
  let [from, to] = [turns[index - 1] ?? 0, turns[index + 1] ?? middle];
  while (isApart(from)) from++;
  while (isApart(to)) to--;
  // A stretch that reaches the middle goes on in its dual.
  const centre = to === middle ? middle : turn + Math.trunc((from + to) / 2 - turn);
  return { weight: isApart(centre) ? turn : centre, from, to };
}

function dipOf(profile: WeightProfile, weight: number, peak: number): Dip {
  const logRatio = profile.logSizes[weight] - profile.logSizes[peak];
  const [ratio, relativeError] = [Math.exp(logRatio), Math.sqrt(ratioVariance(profile, peak, weight))];
  const sigma = -logRatio / relativeError;
  return { ratio, error: ratio * relativeError, log10: logRatio / Math.LN10, relativeError, weight, peak, sigma };
}

/** Between the highest peak and its dual; or, if the highest is in the middle, between it and the next highest. */
function mainDip(profile: WeightProfile, turns: readonly number[]): Dip {
  const height = (weight: number): number => profile.logSizes[weight];
  const certain = turns.filter((_, index) => index % 2 === 0 && index < turns.length - 1);
  const peak = certain.reduce((a, b) => (height(b) > height(a) ? b : a));
  const valleys = turns.filter((weight, index) => index % 2 === 1 && weight > peak);
  const lowest = valleys.reduce((a, b) => (height(b) < height(a) ? b : a));
  return dipOf(profile, lowest, peak);
}

export function outlineOf(profile: WeightProfile): Outline {
  const [top, middle] = [2 ** profile.n, profile.logSizes.length - 1];
  const threshold = thresholdOf(middle);
  const turns = turningPoints(profile, threshold);
  const climbsTo = (weight: number): boolean => (rise(profile, weight - 1, weight) ?? Infinity) > CERTAIN_RISE;
  const falls = turns.length > 1;
  const unimodal = falls ? false : profile.logSizes.every((_, weight) => weight === 0 || climbsTo(weight)) || null;

  const extents = turns.map((_, index) => extentOf(profile, turns, index));
  const all = extents.filter((_, index) => index % 2 === 0);
  // A last climb has a maximum somewhere between its top and the dual of that. Alone, it counts only if it is seen to
  // reach the middle: else a dip may hide there.
  const open = turns.length % 2 === 1 ? all.pop() : undefined;
  const crest = open ? { from: open.from, to: top - open.from } : null;
  const central = crest && (falls || climbsTo(middle)) ? [{ weight: top >> 1, ...crest }] : [];
  const duals = all.map(({ weight, from, to }) => ({ weight: top - weight, from: top - to, to: top - from }));
  const summits = [...all, ...central, ...duals.reverse()];
  const dip = falls
    ? mainDip(
        profile,
        extents.map(({ weight }) => weight),
      )
    : null;
  return { unimodal, summits, crest: summits.length === 0 ? crest : null, dip, threshold };
}
