import { defects } from '../../methods/defects/index.js';
import { layers } from '../../methods/layers/index.js';
import type { Analysis, Method, Spec } from '../../methods/method.js';
import { pairs } from '../../methods/pairs/index.js';
import { runInline } from '../../methods/run-inline.js';
import { subset } from '../../methods/subset/index.js';
import type { Allowance } from './job.js';

const METHODS = { pairs, subset, layers, defects };

export interface EstimateInput {
  method: keyof typeof METHODS;
  n: number;
  options?: Spec['options'];
}

export interface Estimate extends Pick<Analysis, 'log10' | 'relativeError' | 'doubt' | 'diagnostics'> {
  steps: number;
}

/** `runInline` ends the round that it is in, which takes it an eighth past its limit on average. */
const OVERRUN = 1.125;

export function estimate({ method: name, n, options = {} }: EstimateInput, { seed, seconds }: Allowance): Estimate {
  const method = METHODS[name] as Method;
  const spec = { n, seed, options: method.resolveOptions?.(n, options) ?? {} };
  const { analysis, steps } = runInline(method, spec, { seconds: seconds / OVERRUN });
  const { log10, relativeError, doubt, diagnostics } = analysis;
  return { log10, relativeError, doubt, diagnostics, steps: Number(steps) };
}
