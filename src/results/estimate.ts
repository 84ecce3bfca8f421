import { formatMeasured, type Measured, sigmaDistance } from '../lattice/huge-number.js';
import { referenceValue } from '../lattice/known-values.js';
import type { Estimate } from '../methods/method.js';
import { checksumOf } from '../support/checksum.js';
import { type AnalysedCampaign, coreSecondsOf, type Stream } from './campaign.js';
import { poolStreams } from './pool.js';
import type { EstimateRecord, ResultValue, StreamRecord } from './records.js';

/** Null until there is a value. */
export function measuredOf({ log10, relativeError }: Pick<Estimate, 'log10' | 'relativeError'>): Measured | null {
  return log10 === null || relativeError === null ? null : { log10, relativeError };
}

export function resultValue({ log10, relativeError }: Measured): ResultValue {
  return { estimate: formatMeasured({ log10, relativeError }), log10, relativeError };
}

export function sigmaFromReference(n: number, value: Measured | null): number | null {
  const reference = referenceValue(n);
  return reference && value && sigmaDistance(value, reference);
}

type Provenance = Pick<EstimateRecord, 'n' | 'method' | 'methodVersion' | 'seed' | 'coreSeconds' | 'digest'>;

export function estimateRecord(provenance: Provenance & { steps: bigint }, estimate: Estimate): EstimateRecord {
  const { n, method, methodVersion, seed, coreSeconds, steps, digest } = provenance;
  const { log10, relativeError, doubt, diagnostics } = estimate;
  const value = measuredOf(estimate);
  return {
    n,
    method,
    methodVersion,
    seed,
    estimate: value && formatMeasured(value),
    log10,
    relativeError,
    reliable: doubt === null,
    ...(doubt === null ? {} : { reason: doubt }),
    coreSeconds: Math.round(coreSeconds * 1000) / 1000,
    steps: String(steps),
    digest,
    diagnostics,
  };
}

export function streamRecord({ seed, methodVersion, steps, coreSeconds, digest }: Stream): StreamRecord {
  return { seed, methodVersion, steps: String(steps), coreSeconds, digest };
}

export function campaignRecord({ campaign, streams }: AnalysedCampaign): EstimateRecord {
  const digests = streams.map(({ stream }) => stream.digest).sort();
  const { seed = '', methodVersion = 0 } = streams[0]?.stream ?? {};
  const steps = streams.reduce((total, { stream }) => total + stream.steps, 0n);
  const digest = digests.length === 1 ? digests[0] : checksumOf(digests);
  return estimateRecord(
    { ...campaign, methodVersion, seed, coreSeconds: coreSecondsOf(streams), steps, digest },
    poolStreams(streams),
  );
}
