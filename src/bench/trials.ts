import { Piscina } from 'piscina';
import type { Trial } from '../methods/calibration.js';
import { packagePath } from '../support/package.js';
import type { TrialOrder } from './trial-worker.js';

/** Runs whole, independent trials side by side. */
export async function runTrials(
  orders: readonly TrialOrder[],
  workers: number,
  onDone: (done: number) => void,
): Promise<Trial[]> {
  const pool = new Piscina<TrialOrder, Trial>({
    filename: packagePath('dist/bench/trial-worker.js'),
    minThreads: workers,
    maxThreads: workers,
  });
  let done = 0;
  try {
    return await Promise.all(orders.map((order) => pool.run(order).finally(() => onDone(++done))));
  } finally {
    await pool.destroy();
  }
}
