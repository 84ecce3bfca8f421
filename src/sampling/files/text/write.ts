import { minimalPoints } from '../../../lattice/levels.js';
import type { TruthTable } from '../../../lattice/truth-table.js';
import { toHex } from '../hex.js';
import type { TextFormat } from '../layouts.js';
import { bitsText } from './bits.js';
import { variablesOf } from './notation.js';
import { setText } from './sets.js';

const termText = (point: number, first: number): string =>
  point === 0 ? '1' : `x${variablesOf(point, first).join(' & x')}`;

/** The texts of the points met so far, which are at most 2^16 in each format. */
const POINT_TEXTS = { sets: [], sets0: [], dnf: [], dnf0: [] } as Record<string, string[]>;

/** As in a dictionary: of two sets of an antichain, that one is first which has the least variable that the other lacks. */
function inSetOrder(a: number, b: number): number {
  return a & (a ^ b) & -(a ^ b) ? -1 : 1;
}

/** A monotone function as one line, without its end. */
export function functionText(table: TruthTable, n: number, format: TextFormat): string {
  if (format === 'hex') return toHex(table, n)[0];
  if (format === 'bits' || format === 'bits-be') return bitsText(table, n, format);
  const [isSets, first, known] = [format.startsWith('sets'), format.endsWith('0') ? 0 : 1, POINT_TEXTS[format]];
  const parts = minimalPoints(table)
    .sort(inSetOrder)
    .map((point) => {
      known[point] ??= (isSets ? setText : termText)(point, first);
      return known[point];
    });
  return isSets ? `{${parts.join(',')}}` : parts.join(' | ') || '0';
}
