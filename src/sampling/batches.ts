import { tableBytes } from '../lattice/truth-table.js';
import type { Batch, Sampler } from './sampler.js';

export const LARGEST_BATCH_BYTES = 1 << 15;
const SLOW_BATCH_MILLISECONDS = 100;

/**
 * `count` functions, or all of a file, in batches that are small enough to come soon even from a slow source. Each is valid
 * until the next: fresh buffers would pile up by tens of megabytes before they are collected.
 */
export function* batchesOf(sampler: Sampler, count: number): Generator<Batch> {
  const largest = Math.min(2048, LARGEST_BATCH_BYTES / tableBytes(sampler.n));
  const room = new Uint8Array(LARGEST_BATCH_BYTES);
  for (let size = 1, left = count; left > 0; ) {
    const began = performance.now();
    const batch = sampler.draw(Math.min(size, left), room);
    if (batch.count === 0) return;
    const isSlow = performance.now() - began > SLOW_BATCH_MILLISECONDS;
    size = isSlow ? Math.ceil(size / 2) : Math.min(largest, 2 * size);
    left -= batch.count;
    yield batch;
  }
}
