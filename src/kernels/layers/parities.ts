// A function as the kernel holds it: the points of even level, then those of odd level, each indexed by the point without
// its lowest bit. Fewer than ten variables are padded to ten with points that are always true.
import { flip, popcount, type TruthTable, tableBytes } from '../../lattice/truth-table.js';

export type Parities = Uint8Array;

const GROUP_VARIABLES = 10;
/** The points of one parity that the kernel handles at a time. */
export const GROUP_BITS = 1 << (GROUP_VARIABLES - 1);

export function paddedVariables(n: number): number {
  return Math.max(n, GROUP_VARIABLES);
}

/** The bit that holds a point. */
export function bitOf(n: number, point: number): number {
  return ((popcount(point) & 1) << (paddedVariables(n) - 1)) | (point >> 1);
}

export function packParities(n: number, isTrue: (point: number) => boolean): Parities {
  const parities = new Uint8Array(tableBytes(paddedVariables(n)));
  for (let point = 0; point < 8 * parities.length; point++) {
    if (point >= 1 << n || isTrue(point)) flip(parities, bitOf(n, point));
  }
  return parities;
}

/** Bit i of a nibble moved to bit 2i. */
const SPREAD: Uint8Array = Uint8Array.from({ length: 16 }, (_, nibble) => Number.parseInt(nibble.toString(2), 4));

/** The truth table, padding included. */
export function unpackParities(n: number, parities: Parities): TruthTable {
  const table = new Uint8Array(parities.length);
  const oddStart = tableBytes(paddedVariables(n)) / 2;
  for (let byte = 0; byte < table.length; byte++) {
    // A byte's eight points are four indices of each parity. Where the index has odd level, its odd point comes first.
    const even = (parities[byte >> 1] >> (4 * (byte & 1))) & 15;
    const odd = (parities[oddStart + (byte >> 1)] >> (4 * (byte & 1))) & 15;
    const swapped = (even ^ odd) & (popcount(byte) & 1 ? 0b1001 : 0b0110);
    table[byte] = SPREAD[even ^ swapped] | (SPREAD[odd ^ swapped] << 1);
  }
  return table;
}
