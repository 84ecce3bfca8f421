import { tableBytes } from '../../lattice/truth-table.js';
import { instantiate, type KernelExports, reserve } from '../wasm.js';

export const LANES = 128;

/** Valid until the next block. */
export interface CoupledBlock {
  /** The function that each lane carried when the block began, as `LANES` truth tables. */
  before: Uint8Array;
  /** Bit `lane` is set if the block takes every function to the same one. */
  met: Uint8Array;
}

/** `LANES` unrelated heat-bath chains, each run beside chains from the two constants that share its random bits. */
export interface Coupling {
  /** Sets every lane to constant 0, and the generator to these four words. */
  restart(seed: BigUint64Array): void;
  runBlock(sweeps: number): CoupledBlock;
}

interface Exports extends KernelExports {
  heapBase(): number;
  plan(n: number, points: number, schedule: number): void;
  runBlock(n: number, sweeps: number, points: number, schedule: number, random: number, met: number): void;
  exportTables(bytes: number, points: number, tables: number): void;
}

const POINT_BYTES = 48;

export function couplingKernel(n: number): Coupling {
  const kernel = instantiate<Exports>('coupling');
  const bytes = tableBytes(n);
  const random = kernel.heapBase();
  const met = random + 32;
  const points = met + 32;
  const tables = points + 8 * bytes * POINT_BYTES;
  const schedule = tables + LANES * bytes;
  reserve(kernel, schedule + ((4 * (n + 1)) << n));
  kernel.plan(n, points, schedule);
  const memory = new Uint8Array(kernel.memory.buffer);
  const block = { before: memory.subarray(tables, schedule), met: memory.subarray(met, met + LANES / 8) };
  return {
    restart(seed: BigUint64Array): void {
      new BigUint64Array(memory.buffer, random, 4).set(seed);
      memory.fill(0, points, tables);
    },
    runBlock(sweeps: number): CoupledBlock {
      kernel.exportTables(bytes, points, tables);
      kernel.runBlock(n, sweeps, points, schedule, random, met);
      return block;
    },
  };
}
