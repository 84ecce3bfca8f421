// The binary files of the paper's authors have no header and store down-sets, 2^n / 8 bytes for each function.
import { isMonotone, tableBytes } from '../../lattice/truth-table.js';

interface Layout {
  reversesBytes: boolean;
  reversesBits: boolean;
}

/** How each format differs from a truth table. */
const LAYOUTS = {
  /** `randomMBF9.mbf` and `flatMBFs7.mbf`: bit i is f(2^n − 1 − i). */
  mbf: { reversesBytes: true, reversesBits: true },
  /** `allUniqueMBF7.mbf`: the same bits as one big-endian integer. */
  'mbf-be': { reversesBytes: false, reversesBits: true },
  /** Bit x is f(x). */
  raw: { reversesBytes: false, reversesBits: false },
  'raw-be': { reversesBytes: true, reversesBits: false },
} satisfies Record<string, Layout>;

export type BinaryFormat = keyof typeof LAYOUTS;
export type TextFormat = (typeof TEXT_FORMATS)[number];
export type FileFormat = TextFormat | BinaryFormat;

export const BINARY_FORMATS = Object.keys(LAYOUTS) as readonly BinaryFormat[];
/** `sets0` and `dnf0` number the variables from 0, and `bits-be` has f(0) last. These three are never guessed. */
export const TEXT_FORMATS = ['hex', 'sets', 'dnf', 'bits', 'sets0', 'dnf0', 'bits-be'] as const;
export const FILE_FORMATS: readonly FileFormat[] = [...TEXT_FORMATS, ...BINARY_FORMATS];

export const isText = (format: string): format is TextFormat => TEXT_FORMATS.includes(format as TextFormat);

/** Below this n a function does not fill a byte. */
export const LEAST_BINARY_N = 3;

const SAME_BITS = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const REVERSED_BITS = SAME_BITS.map((byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

/** Turns truth tables into a format, or back: each layout is its own inverse. Leaves out a last, partial function. */
export function convert(
  bytes: Uint8Array,
  n: number,
  format: BinaryFormat,
  room: Uint8Array = new Uint8Array(bytes.length),
): Uint8Array {
  const { reversesBytes, reversesBits } = LAYOUTS[format];
  const mirror = reversesBytes ? tableBytes(n) - 1 : 0;
  const converted = room.subarray(0, bytes.length - (bytes.length % tableBytes(n)));
  const map = reversesBits ? REVERSED_BITS : SAME_BITS;
  for (let i = 0, end = converted.length; i < end; i++) converted[i ^ mirror] = map[bytes[i]];
  return converted;
}

/** The index of the first table that is not monotone, or −1. */
export function firstNotMonotone(tables: Uint8Array, n: number): number {
  // The order on n variables never reaches from one table into the next, so they can all be tested as one.
  if (isMonotone(tables, n)) return -1;
  const bytes = tableBytes(n);
  let index = 0;
  while (isMonotone(tables.subarray(index * bytes, (index + 1) * bytes), n)) index++;
  return index;
}
