import type { Analysis, Spec } from '../../methods/method.js';
import { findMethod, resolveSpec } from '../../methods/registry.js';
import { runInline } from '../../methods/run-inline.js';
import type { Allowance } from './job.js';

export interface EstimateInput {
  method: string;
  n: number;
  options?: Spec['options'];
}

export interface Estimate extends Pick<Analysis, 'log10' | 'relativeError' | 'doubt' | 'diagnostics'> {
  steps: number;
}

/** `runInline` ends the round that it is in, which takes it an eighth past its limit on average. */
const OVERRUN = 1.125;

export function estimate({ method: name, n, options = {} }: EstimateInput, { seed, seconds }: Allowance): Estimate {
  const method = findMethod(name);
  const spec = resolveSpec(method, n, seed, options);
  const { analysis, steps } = runInline(method, spec, { seconds: seconds / OVERRUN });
  const { log10, relativeError, doubt, diagnostics } = analysis;
  return { log10, relativeError, doubt, diagnostics, steps: Number(steps) };
}
