import { instantiate, type KernelExports, reserve } from '../wasm.js';

interface Exports extends KernelExports {
  heapBase(): number;
  fill(count: number, bound: number, random: number, output: number): void;
}

let kernel: Exports | undefined;

/** `count` exactly uniform integers 0 ≤ x < bound ≤ 2^53. Advances the four words of `random` in place. */
export function uniformIntegers(random: BigUint64Array, count: number, bound: number): Float64Array {
  kernel ??= instantiate<Exports>('integers');
  const base = kernel.heapBase();
  reserve(kernel, base + 32 + 8 * count);
  const words = new BigUint64Array(kernel.memory.buffer, base, 4);
  words.set(random);
  kernel.fill(count, bound, base, base + 32);
  random.set(words);
  return new Float64Array(kernel.memory.buffer, base + 32, count).slice();
}
