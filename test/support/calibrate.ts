import { runTrial, summariseTrials } from '../../src/methods/calibration.js';

/** Calibrates on the calling thread, with the seeds 1 to `seeds`. */
export function calibrate(method, n, seeds, steps, given = {}) {
  const options = method.resolveOptions?.(n, given) ?? {};
  const trial = (_, index) => runTrial(method, { n, seed: String(index + 1), options }, steps);
  return summariseTrials(n, Array.from({ length: seeds }, trial));
}
