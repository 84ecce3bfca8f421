import { threadSeconds } from '../support/thread-clock.js';
import { JOBS, type JobName } from './jobs/index.js';
import type { Allowance } from './jobs/job.js';

export interface Task extends Allowance {
  name: JobName;
  input: unknown;
}

export interface Outcome {
  result: unknown;
  coreSeconds: number;
}

export default function work({ name, input, seed, seconds }: Task): Outcome {
  const started = threadSeconds();
  const result = JOBS[name](input as never, { seed, seconds });
  return { result, coreSeconds: threadSeconds() - started };
}
