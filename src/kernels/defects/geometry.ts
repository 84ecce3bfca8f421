// The cube as seen from its middle level k = ⌊n/2⌋. Side 0 lies above it, side 1 below.
import { binomial, popcount } from '../../lattice/truth-table.js';

export const SIDES = [0, 1] as const;
/** Points of a shell that one step looks at. */
export const PROBES = 8;

export function middlePoints(n: number): number {
  return binomial(n, n >> 1);
}

/** The level of a side that is next to the middle. Its points are called shallow, those beyond deep. */
export function shallowLevel(n: number, side: number): number {
  return (n >> 1) + 1 - 2 * side;
}

/** The number of middle neighbours of a shallow point. */
export function reach(n: number, side: number): number {
  return side === 0 ? shallowLevel(n, 0) : n - shallowLevel(n, 1);
}

export function sideOf(n: number, point: number): number {
  return popcount(point) > n >> 1 ? 0 : 1;
}

export function depthOf(n: number, point: number): number {
  return Math.abs(popcount(point) - (n >> 1));
}

/** The variables of a point as masks: those whose flip leads toward the middle, and the others. */
export function directions(n: number, point: number): { inward: number[]; outward: number[] } {
  const masks = Array.from({ length: n }, (_, variable) => 1 << variable);
  const toward = sideOf(n, point) === 0 ? point : ~point;
  return { inward: masks.filter((mask) => mask & toward), outward: masks.filter((mask) => !(mask & toward)) };
}

/** A, for the set without defects: about the typical number of defects. */
export function freeWeight(n: number): number {
  return SIDES.reduce<number>((total, side) => total + binomial(n, shallowLevel(n, side)) / (1 << reach(n, side)), 0);
}

/** A prime above the size of every shell: stepping by it mixes a shell, so that neighbouring probes lie far apart. */
const STRIDE = 7919;

/**
 * The shallow points at distance 4 from a shallow point of `side`, on the same side or the other. Each is four
 * positions in the list of the point's inward and then outward variables.
 */
export function shell(n: number, side: number, across: boolean): number[][] {
  const inward = reach(n, side);
  const found: number[][] = [];
  for (let a = 0; a < inward; a++) {
    for (let b = a + 1; b < inward; b++) {
      for (let c = across ? b + 1 : inward; c < (across ? inward : n); c++) {
        for (let d = Math.max(c + 1, inward); d < n; d++) found.push([a, b, c, d]);
      }
    }
  }
  return found.map((_, index) => found[(index * STRIDE) % found.length]);
}
