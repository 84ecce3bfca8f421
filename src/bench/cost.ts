import { findMethod, resolveSpec } from '../methods/registry.js';
import { runInline } from '../methods/run-inline.js';
import type { BenchOptions, BenchRow } from './suite.js';

export interface CostPlan {
  method: string;
  /** Core-seconds for each n that is measured by default. */
  seconds: Readonly<Record<number, number>>;
  /** The cost to compare with, for each n that has one. */
  rival: { name: string; cost: Readonly<Record<number, number>> };
  /** How many times cheaper than the rival the method is meant to be. */
  wantedGain(n: number): number;
}

const OTHER_SECONDS = 10;

/** Cost is (relative error)² × core-seconds, of one run from nothing: pilots and burn-in are charged. */
export function* measureCosts(
  { method: name, seconds, rival, wantedGain }: CostPlan,
  { scale, sizes }: BenchOptions,
): Iterable<BenchRow> {
  const method = findMethod(name);
  for (const spec of (sizes ?? Object.keys(seconds).map(Number)).map((n) => resolveSpec(method, n, '1', {}))) {
    const { n } = spec;
    const { analysis, coreSeconds, steps } = runInline(method, spec, {
      seconds: scale * (seconds[n] ?? OTHER_SECONDS),
    });
    const note =
      analysis.doubt === null ? `in ${coreSeconds.toFixed(1)} s` : `in ${coreSeconds.toFixed(1)} s; not reliable yet`;
    yield { name: `${name} ${n}: time per step`, value: (1e9 * coreSeconds) / Number(steps), unit: 'ns' };
    if (!analysis.relativeError) continue;
    const cost = analysis.relativeError ** 2 * coreSeconds;
    yield { name: `${name} ${n}: cost`, value: cost, unit: 's', note };
    if (n in rival.cost) {
      yield {
        name: `${name} ${n}: cheaper than ${rival.name}`,
        value: rival.cost[n] / cost,
        unit: 'times',
        target: { atLeast: wantedGain(n) },
      };
    }
  }
}
