import { popcount, type TruthTable } from './truth-table.js';

/** Writes the minimal true points of a monotone function, its antichain, into `minimal`. */
export function findMinimalPoints(table: TruthTable, minimal: Uint8Array): void {
  for (let i = 0; i < table.length; i++) {
    let covered = ((table[i] & 0x55) << 1) | ((table[i] & 0x33) << 2) | ((table[i] & 0x0f) << 4);
    for (let rest = i; rest !== 0; rest &= rest - 1) covered |= table[i ^ (rest & -rest)];
    minimal[i] = table[i] & ~covered;
  }
}

/** The antichain of a monotone function, in rising order. */
export function minimalPoints(table: TruthTable): number[] {
  const minimal = new Uint8Array(table.length);
  findMinimalPoints(table, minimal);
  const points: number[] = [];
  for (let i = 0; i < table.length; i++) {
    for (let bits = minimal[i]; bits !== 0; bits &= bits - 1) {
      points.push(8 * i + 31 - Math.clz32(bits & -bits));
    }
  }
  return points;
}

/** The points of a byte that lie 0, 1, 2 and 3 levels above its first. */
const BYTE_LEVELS = Uint8Array.of(0x01, 0x16, 0x68, 0x80);

/** Adds `amount` to `totals[level]` for each true point. */
export function addByLevel(table: TruthTable, amount: number, totals: Float64Array): void {
  for (let i = 0; i < table.length; i++) {
    const base = popcount(i);
    for (let rise = 0; rise < 4; rise++) {
      const points = table[i] & BYTE_LEVELS[rise];
      if (points !== 0) totals[base + rise] += amount * popcount(points);
    }
  }
}
