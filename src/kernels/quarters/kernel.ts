import { instantiate, type KernelExports, reserve } from '../wasm.js';

/** The functions of m ≤ 5 variables, each one 32-bit word and known by its index in rising order. */
export interface QuarterTables {
  functionCount: number;
  /** At `permutation * functionCount + index`: that function with its variables permuted. Permutation 0 moves none. */
  images: Uint32Array;
  /** The index of the representative of each class. */
  representatives: Uint16Array;
  classOf: Uint8Array;
  /** For each function, a permutation that takes its class's representative to it. */
  permutationTo: Uint8Array;
  /** List 2k holds the functions below the representative of class k, list 2k + 1 those above. */
  lists: Uint16Array;
  listStarts: Uint32Array;
  /** At `k * functionCount + c`: the running total of the weights of the pairs (representative k, function c). */
  cumulative: Float64Array;
}

/** Draws `count` functions as four words each, valid until the next call. Advances `random` in place. */
export type DrawQuarters = (random: BigUint64Array, count: number) => Uint32Array;

interface Exports extends KernelExports {
  heapBase(): number;
  setTables(header: number): void;
  draw(count: number, total: number, guideShift: number, random: number, output: number): void;
}

/** For each multiple of 2^shift, the pair that holds that rank: a search from there takes a few steps. */
function guideTable(cumulative: Float64Array, shift: number): Uint32Array {
  const guide = new Uint32Array(Math.ceil(cumulative[cumulative.length - 1] / 2 ** shift));
  for (let i = 0, pair = 0; i < guide.length; i++) {
    while (cumulative[pair] <= i * 2 ** shift) pair++;
    guide[i] = pair;
  }
  return guide;
}

/** Finds a function's index from its two 16-bit halves, of which there are at most 168. */
function indexTables(functions: Uint32Array): [halfIds: Uint8Array, indexByHalves: Uint16Array] {
  const halfIds = new Uint8Array(1 << 16);
  for (const [id, half] of [...new Set(functions.map((f) => f & 0xffff))].entries()) halfIds[half] = id;
  const indexByHalves = new Uint16Array(1 << 16);
  for (const [index, f] of functions.entries()) indexByHalves[(halfIds[f >>> 16] << 8) | halfIds[f & 0xffff]] = index;
  return [halfIds, indexByHalves];
}

export function quartersKernel(tables: QuarterTables): DrawQuarters {
  const { functionCount, images, cumulative } = tables;
  const total = cumulative[cumulative.length - 1];
  const shift = Math.ceil(Math.log2(total / cumulative.length));
  const parts = [
    images,
    tables.representatives,
    cumulative,
    guideTable(cumulative, shift),
    ...indexTables(images.subarray(0, functionCount)),
    tables.classOf,
    tables.permutationTo,
    tables.listStarts,
    tables.lists,
  ];
  const kernel = instantiate<Exports>('quarters');
  const words = kernel.heapBase();
  const header = [functionCount, images.length / functionCount];
  let output = words + 64;
  for (const part of parts) {
    header.push(output);
    reserve(kernel, output + part.byteLength);
    new Uint8Array(kernel.memory.buffer).set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), output);
    output += 64 * Math.ceil(part.byteLength / 64);
  }
  new Uint32Array(kernel.memory.buffer, words).set(header);
  kernel.setTables(words);
  return drawer(kernel, total, shift, output);
}

/** Apart from `quartersKernel`, so that the closure does not keep a second copy of the tables alive. */
function drawer(kernel: Exports, total: number, shift: number, output: number): DrawQuarters {
  return (random, count) => {
    reserve(kernel, output + 16 * count);
    const words = new BigUint64Array(kernel.memory.buffer, kernel.heapBase(), 4);
    words.set(random);
    kernel.draw(count, total, shift, words.byteOffset, output);
    random.set(words);
    return new Uint32Array(kernel.memory.buffer, output, 4 * count);
  };
}
