import type { LayerSize } from '../methods/method.js';
import { findMethod } from '../methods/registry.js';
import { type Weighted, weightedMean } from '../statistics/pooling.js';
import { InputError } from '../support/errors.js';
import { requireCampaign } from './campaigns.js';
import { readChains } from './chains.js';
import { readState } from './database.js';
import { contributions, readAnalysedStreams } from './pooled-streams.js';
import { identityOf } from './streams.js';

export interface LayerTable {
  /** What the layers count: `weight` or `defects`. */
  layerName: string;
  layers: Omit<LayerSize, 'varianceShare'>[];
}

/** The size of every layer of a campaign, computed afresh from the tallies of the streams that count. */
export function readLayerSizes(folder: string, name: string): LayerTable {
  return readState(folder, (db) => {
    const campaign = requireCampaign(db, name);
    const { layerName } = findMethod(campaign.method);
    if (layerName === null) throw new InputError(`${name} uses the method ${campaign.method}, which has no layers`);
    const streams = readAnalysedStreams(db, campaign);
    const counted = contributions(streams);
    const pooled = new Map<number, Weighted | null>();
    for (const { stream } of counted.length > 0 ? counted : streams.slice(0, 1)) {
      const identity = identityOf(campaign, stream);
      const method = findMethod(identity.method, identity.methodVersion);
      const chains = stream.round === 0 ? method.plan(identity.spec) : readChains(db, identity, stream);
      const weight = Number(stream.steps) || 1;
      for (const { layer, log10, relativeError } of method.analyse(identity.spec, chains).layers) {
        const before = pooled.get(layer) ?? null;
        const part = log10 === null || relativeError === null ? null : { log10, relativeError, weight };
        pooled.set(
          layer,
          before && part ? { ...weightedMean([before, part]), weight: before.weight + weight } : (before ?? part),
        );
      }
    }
    const layers = [...pooled].map(([layer, size]) => ({
      layer,
      log10: size?.log10 ?? null,
      relativeError: size?.relativeError ?? null,
    }));
    return { layerName, layers: layers.sort((a, b) => a.layer - b.layer) };
  });
}
