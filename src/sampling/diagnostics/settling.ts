import { defaultBurnIn, type WalkOptions, walkSampler } from '../walk.js';
import { type Survey, survey } from './survey.js';

export interface SettlingOptions extends Partial<Pick<WalkOptions, 'correction' | 'start'>> {
  seed: string;
  /** Steps of a walk. */
  lengths: readonly number[];
  /** Walks of each length. */
  count: number;
  onProgress?(steps: number, done: number): void;
}

export interface SettlingRow extends Survey {
  steps: number;
  /** Null unless the walks end off the middle level. */
  warning: string | null;
}

/** Lengths that double up to the default burn-in. */
export function defaultLengths(n: number): number[] {
  return [128, 64, 32, 16, 8, 4, 2, 1].map((share) => defaultBurnIn(n) / share);
}

/** Surveys the ends of independent walks of each length: by default the paper's, from constant 0 with weights 1 / degree. */
export function settle(n: number, options: SettlingOptions): SettlingRow[] {
  const { seed, lengths, count, correction = 'weights', start = 'zero', onProgress } = options;
  return lengths.map((steps) => {
    const walks = walkSampler(n, { seed: `${seed} settling ${steps}`, correction, start, restart: true, steps });
    return { ...survey(walks, count, (done) => onProgress?.(steps, done)), steps, warning: walks.warning() };
  });
}
