// One function a line, as a hexadecimal number whose bit x is f(x), and after it a weight if the sampler gave one.
import { flip, isMonotone, type TruthTable, tableBytes, valueAt } from '../../lattice/truth-table.js';
import { InputError } from '../../support/errors.js';
import type { Batch } from '../sampler.js';
import type { ByteSource } from './byte-source.js';
import { type LinePlace, LineReader } from './lines.js';

const hexDigits = (n: number): number => Math.max(1, (1 << n) >> 2);

const DIGITS = Buffer.from('0123456789abcdef');
const LINE_FEED = 10;

/** The most bytes of text for a byte of a truth table. */
export const HEX_BYTES_PER_BYTE = 3;

/** Truth tables as lines of equal length, at the start of `room`. */
export function hexLines(
  tables: Uint8Array,
  n: number,
  room: Buffer = Buffer.alloc(HEX_BYTES_PER_BYTE * tables.length),
): Buffer {
  const bytes = tableBytes(n);
  let at = 0;
  for (let start = 0; start < tables.length; start += bytes) {
    for (let i = start + bytes - 1; i >= start; i--) {
      if (n >= 3) room[at++] = DIGITS[tables[i] >> 4];
      room[at++] = DIGITS[tables[i] & 15];
    }
    room[at++] = LINE_FEED;
  }
  return room.subarray(0, at);
}

export function toHex(tables: Uint8Array, n: number): string[] {
  return hexLines(tables, n).toString('latin1').split('\n').slice(0, -1);
}

/** White space and quotes; a no-break space and the byte order mark of an appended file, also as UTF-8 bytes. */
const BLANKS = /[\s"']|\xc2\xa0|\xef\xbb\xbf/g;
const PLAIN_LINE = /^[0-9a-f]+$/;
const LINE = /^(?:0x)?([0-9a-f]+)(?:[ ,;]+(\d+(?:\.\d*)?(?:e[+-]?\d+)?))?$/i;

/** The number and the weight on a line; nothing for an empty line or a comment; null for anything else. */
function fieldsOf(line: string): string[] | null {
  if (PLAIN_LINE.test(line)) return [line];
  const content = line
    .replace(/#.*/s, '')
    .replace(BLANKS, ' ')
    .split(/[ ,;]+/)
    .join(' ')
    .trim();
  return content === '' ? [] : (LINE.exec(content)?.slice(1) ?? null);
}

function mirrored(table: TruthTable, n: number): TruthTable {
  const mirror = new Uint8Array(table.length);
  for (let point = 0; point < 1 << n; point++) if (valueAt(table, point)) flip(mirror, (1 << n) - 1 - point);
  return mirror;
}

/** Every monotone function but 0 is true at the last point, so its length in bits gives its n away. */
function describeFault(digits: string, table: TruthTable, n: number): string {
  const value = BigInt(`0x${digits}`);
  const bits = value.toString(2).length;
  if (bits <= 1 << n && isMonotone(mirrored(table, n), n) && (digits.length === hexDigits(n) || /[^f]/i.test(digits))) {
    return 'the function is in the other bit order: bit x of the number must be f(x), not f(2^n − 1 − x)';
  }
  if (bits === 1 << n || (bits < 1 << n && digits.length === hexDigits(n) && n > 2)) {
    return 'the function is not monotone';
  }
  const size = Number.isInteger(Math.log2(bits)) ? `, like a function of ${Math.log2(bits)} variables` : '';
  const cause = bits < 1 << n ? 'is cut short or of another n' : 'is too long';
  return `the number ${cause}: it has ${bits} bits${size}, where n = ${n} needs ${1 << n}`;
}

const quoted = (line: string): string => JSON.stringify(line.length > 40 ? `${line.slice(0, 40)}...` : line);

export class HexReader {
  private readonly lines: LineReader;
  /** Set by the first function that is read. */
  weighted: boolean | null = null;

  constructor(
    private readonly source: ByteSource,
    private readonly n: number,
    from?: LinePlace,
  ) {
    this.lines = new LineReader(source, from);
  }

  get place(): LinePlace {
    return { ...this.lines.place };
  }

  /** Up to `most` checked functions. */
  read(most: number): Batch {
    const bytes = tableBytes(this.n);
    const tables = new Uint8Array(most * bytes);
    const weights: number[] = [];
    let count = 0;
    while (count < most) {
      const line = this.lines.next();
      if (line === null) break;
      const [digits, weight] = fieldsOf(line) ?? this.refuse(`${quoted(line)} is not a hexadecimal number`);
      if (digits === undefined) continue;
      tables.set(this.parse(digits), bytes * count++);
      this.weighted ??= weight !== undefined;
      if (this.weighted !== (weight !== undefined)) this.refuse('either every function has a weight, or none has');
      if (weight !== undefined) weights.push(this.parseWeight(weight));
    }
    return {
      count,
      tables: tables.subarray(0, count * bytes),
      weights: this.weighted ? new Float64Array(weights) : null,
    };
  }

  private parse(digits: string): TruthTable {
    const width = 2 * tableBytes(this.n);
    const table = Buffer.from(digits.slice(-width).padStart(width, '0'), 'hex').reverse();
    const fits = /^0*$/.test(digits.slice(0, -width)) && (this.n >= 3 || table[0] >> (1 << this.n) === 0);
    if (!fits || !isMonotone(table, this.n)) this.refuse(describeFault(digits, table, this.n));
    return table;
  }

  private parseWeight(text: string): number {
    const weight = Number(text);
    if (!(weight >= 1e-100 && weight <= 1e100)) this.refuse(`the weight ${quoted(text)} is not in 1e-100 to 1e100`);
    return weight;
  }

  private refuse(cause: string): never {
    throw new InputError(`${this.source.name}, line ${this.lines.place.line}: ${cause}`);
  }
}
