// The table that a paper would print: for each n, every method, their pooled value, and what to compare it with.
import { formatLog10, type Measured } from '../lattice/huge-number.js';
import { referenceValue } from '../lattice/known-values.js';
import { korshunovLog10 } from '../lattice/korshunov.js';
import { sum } from '../statistics/moments.js';
import { inverseVarianceMean } from '../statistics/pooling.js';
import { groupBy } from '../support/group-by.js';
import { type AnalysedCampaign, type AnalysedStream, coreSecondsOf } from './campaign.js';
import { checksOf, disagreements } from './checks.js';
import { measuredOf, resultValue, sigmaFromReference } from './estimate.js';
import { poolStreams } from './pool.js';
import { randomnessOf, workOf } from './randomness.js';
import type { MethodResult, ResultRow, ResultValue } from './records.js';

/** Of streams that share their randomness, the furthest counts. */
function independentStreams(campaigns: readonly AnalysedCampaign[]): AnalysedStream[] {
  const further = (a: AnalysedStream, b: AnalysedStream): AnalysedStream =>
    a.analysedSteps > b.analysedSteps || (a.analysedSteps === b.analysedSteps && workOf(a) <= workOf(b)) ? a : b;
  const streams = campaigns.flatMap((entry) => entry.streams);
  return [...groupBy(streams, randomnessOf).values()].map((same) => same.reduce(further));
}

function methodResults(n: number, campaigns: readonly AnalysedCampaign[]): MethodResult[] {
  return [...groupBy(campaigns, ({ campaign }) => campaign.method)].flatMap(([method, own]): MethodResult[] => {
    const streams = independentStreams(own);
    const estimate = poolStreams(streams);
    const value = measuredOf(estimate);
    if (!value) return [];
    return [
      {
        method,
        ...resultValue(value),
        reliable: estimate.doubt === null,
        ...(estimate.doubt === null ? {} : { reason: estimate.doubt }),
        campaigns: own.map(({ campaign }) => campaign.name),
        coreSeconds: coreSecondsOf(streams),
        sigmaFromReference: sigmaFromReference(n, value),
      },
    ];
  });
}

/** The least n at which R(n) is not known exactly. */
const FIRST_UNKNOWN_CLASSES = 10;

/** Nearly every function has no symmetry, so nearly every class has n! members. */
function classCount(n: number, { log10, relativeError }: Measured): ResultValue {
  const orderings = Array.from({ length: n }, (_, index) => Math.log10(index + 1));
  return resultValue({ log10: log10 - sum(orderings), relativeError });
}

function resultRow(n: number, campaigns: readonly AnalysedCampaign[]): ResultRow {
  const methods = methodResults(n, campaigns);
  const reliable = methods.filter((method) => method.reliable);
  const pooled = reliable.length > 0 && disagreements(n, reliable).length === 0 ? inverseVarianceMean(reliable) : null;
  const reference = referenceValue(n);
  const known = reference?.source === 'exact' ? reference : pooled;
  const korshunov = (sign: 'plus' | 'minus'): ResultRow['korshunov']['plus'] => {
    const log10 = korshunovLog10(n, sign);
    return { estimate: formatLog10(log10, 6), log10, deviation: known && 10 ** (log10 - known.log10) - 1 };
  };
  const checks = checksOf(n, reliable);
  const undisputed = checks.warnings.length === 0 ? checks.best : null;
  return {
    n,
    methods,
    pooled: pooled && { ...resultValue(pooled), sigmaFromReference: sigmaFromReference(n, pooled) },
    reference: reference && { ...resultValue(reference), source: reference.source },
    korshunov: { plus: korshunov('plus'), minus: korshunov('minus') },
    pMatch: null,
    classes: undisputed && n >= FIRST_UNKNOWN_CLASSES ? classCount(n, undisputed) : null,
    ...checks,
  };
}

function matchProbability(n: number, rows: readonly ResultRow[]): ResultValue | null {
  const [own, next] = [n, n + 1].map((size) => {
    const reference = referenceValue(size);
    return reference?.source === 'exact' ? reference : rows.find((row) => row.n === size)?.pooled;
  });
  if (!next || !own) return null;
  const value = {
    log10: next.log10 - 2 * own.log10,
    relativeError: Math.hypot(next.relativeError, 2 * own.relativeError),
  };
  return value.relativeError === 0 ? { ...value, estimate: formatLog10(value.log10, 6) } : resultValue(value);
}

export function resultRows(campaigns: readonly AnalysedCampaign[]): ResultRow[] {
  const sizes = [...groupBy(campaigns, ({ campaign }) => campaign.n)].sort(([a], [b]) => a - b);
  const rows = sizes.map(([n, same]) => resultRow(n, same));
  return rows.map((row) => ({ ...row, pMatch: matchProbability(row.n, rows) }));
}
