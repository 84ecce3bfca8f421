import { tableBytes } from '../../lattice/truth-table.js';
import { InputError } from '../../support/errors.js';
import type { Batch, Sampler } from '../sampler.js';
import { inspectBinary, looksBinary, readBinary } from './binary.js';
import { type ByteSource, openBytes } from './byte-source.js';
import { type BinaryFormat, type FileFormat, isText, LEAST_BINARY_N, type TextFormat } from './layouts.js';
import type { LinePlace } from './lines.js';
import { detectText } from './text/detect.js';
import { type TextLayout, TextReader } from './text/reader.js';

export interface FileOptions {
  /** Told from the first bytes if absent. */
  format?: FileFormat;
  /** The option by which the user names a format, for messages. Default: `--format`. */
  formatOption?: string;
  /** Accepts a binary file that looks like one of a larger n, as a sorted or a correlated one can. */
  trustN?: boolean;
}

/** The functions of a file or a pipe, in order. Nothing is known of their law. */
export interface FileSampler extends Sampler {
  format: FileFormat;
  /** What the user should know of how the file is read, such as that a header is left out. */
  remarks: readonly string[];
  close(): void;
}

/** A file whose functions can be read in any order. Each is checked when it is read. */
export interface FunctionFile {
  format: FileFormat;
  count: number;
  /** Truth tables number `first` to `first + count − 1`, counted from 0. */
  read(first: number, count: number): Uint8Array;
  close(): void;
}

const PACKED_FORMATS: Record<string, string> = { '1f8b08': 'gzip', '504b03': 'zip', fd377a: 'xz', '28b52f': 'zstd' };

function chooseLayout(source: ByteSource, n: number, options: FileOptions): BinaryFormat | TextLayout {
  const { format, formatOption = '--format', trustN } = options;
  if (source.head.length === 0) throw new InputError(`${source.name} is empty`);
  const packer = PACKED_FORMATS[source.head.toString('hex', 0, 3)];
  if (packer)
    throw new InputError(
      `${source.name} is packed with ${packer}: ${packer === 'zip' ? 'unpack it, or save a spreadsheet as CSV' : 'unpack it first'}`,
    );
  // "3" is both a function of one variable and a byte of a binary file.
  const isBinary = looksBinary(source.head) && (n >= LEAST_BINARY_N || source.head.length > 1);
  if (format === undefined ? isBinary : !isText(format)) {
    return inspectBinary(source, n, format as BinaryFormat | undefined, trustN);
  }
  return detectText(source, n, format as TextFormat | undefined, formatOption);
}

/** Opens a path for `use`, and closes it again if that fails. */
export function withBytes<T>(path: string, use: (source: ByteSource) => T): T {
  const source = openBytes(path);
  try {
    return use(source);
  } catch (error) {
    source.close();
    throw error;
  }
}

function binarySampler(source: ByteSource, n: number, format: BinaryFormat): Sampler['draw'] {
  let drawn = 0;
  return (most, room): Batch => {
    const tables = readBinary(source, n, format, drawn, most, room);
    const count = tables.length / tableBytes(n);
    drawn += count;
    return { count, tables, weights: null };
  };
}

export function sourceSampler(source: ByteSource, n: number, options: FileOptions): FileSampler {
  const layout = chooseLayout(source, n, options);
  const common = { n, uniform: false, independent: false, close: source.close };
  if (typeof layout === 'string') {
    return { ...common, format: layout, remarks: [], weighted: false, draw: binarySampler(source, n, layout) };
  }
  const reader = new TextReader(source, n, layout);
  return {
    ...common,
    format: layout.notation.format,
    remarks: layout.remarks,
    get weighted(): boolean {
      return reader.weighted === true;
    },
    draw: (most, room) => reader.read(most, room),
  };
}

/** Reads a file, or standard input for `-`, in bounded memory. */
export function fileSampler(path: string, n: number, options: FileOptions = {}): FileSampler {
  return withBytes(path, (source) => sourceSampler(source, n, options));
}

const INDEXED_BYTES = 1 << 16;

/** Lines differ in length, so one pass over the file notes where every so many functions begin. */
function indexText(source: ByteSource, n: number, layout: TextLayout): Pick<FunctionFile, 'count' | 'read'> {
  const stride = Math.min(4096, INDEXED_BYTES / tableBytes(n));
  const reader = new TextReader(source, n, layout);
  const places: LinePlace[] = [];
  let total = 0;
  while (total === places.length * stride) {
    places.push(reader.place);
    total += reader.read(stride).count;
    if (reader.weighted) throw new InputError(`${source.name} holds weighted functions, which are not uniform`);
  }
  return {
    count: total,
    read(first: number, count: number): Uint8Array {
      const range = new TextReader(source, n, layout, places[Math.floor(first / stride)]);
      range.read(first % stride);
      return range.read(count).tables;
    },
  };
}

export function openFunctionFile(path: string, n: number, options: FileOptions = {}): FunctionFile {
  return withBytes(path, (source) => {
    if (source.size === null) throw new InputError(`${source.name} is a pipe, and a regular file is needed here`);
    const layout = chooseLayout(source, n, options);
    const file: Pick<FunctionFile, 'count' | 'read'> =
      typeof layout === 'string'
        ? { count: source.size / tableBytes(n), read: (first, count) => readBinary(source, n, layout, first, count) }
        : indexText(source, n, layout);
    if (file.count === 0) throw new InputError(`${source.name} holds no functions`);
    return {
      format: typeof layout === 'string' ? layout : layout.notation.format,
      count: file.count,
      read(first: number, count: number): Uint8Array {
        const tables = first + count <= file.count ? file.read(first, count) : null;
        if (tables?.length === count * tableBytes(n)) return tables;
        throw new InputError(`${source.name} ends before function ${first + count}`);
      },
      close: source.close,
    };
  });
}
