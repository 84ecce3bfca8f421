import { type TruthTable, tableBytes } from '../lattice/truth-table.js';

/** Some functions of n variables. The arrays are the caller's to keep. */
export interface Batch {
  count: number;
  /** `count` truth tables, one after another, `tableBytes(n)` bytes each. */
  tables: Uint8Array;
  /** One for each function, from a weighted sampler: averages must count a function in proportion to its weight. */
  weights: Float64Array | null;
}

/** A stream of monotone functions. How the stream is cut into batches makes no difference to it. */
export interface Sampler {
  readonly n: number;
  /** Each function has exactly the chance 1/D(n), with no weights and no wait for a chain to settle. */
  readonly uniform: boolean;
  /** The functions are exactly independent of each other. */
  readonly independent: boolean;
  readonly weighted: boolean;
  /** The next `count` functions. Only a file gives fewer, at its end. The tables may be put at the start of `room`. */
  draw(count: number, room?: Uint8Array): Batch;
}

/** A view of one function of a batch. */
export function tableAt({ tables }: Pick<Batch, 'tables'>, n: number, index: number): TruthTable {
  const bytes = tableBytes(n);
  return tables.subarray(index * bytes, (index + 1) * bytes);
}
