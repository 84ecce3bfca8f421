// Bringing a stream of the target up to another copy of it. Chains depend on the seed and their steps alone, and a round
// begins only when the one before is complete. So a later round holds all of an earlier one, and within one round each
// chain is a prefix of its other copy, or the reverse.
import { findMethod } from '../../methods/registry.js';
import { InputError } from '../../support/errors.js';
import type { Campaign } from '../campaigns.js';
import {
  deleteChain,
  readChainHeads,
  readChains,
  readSavedChain,
  readTargets,
  writeChain,
  writeTargets,
} from '../chains.js';
import { detailOf, readEstimate, readStreamDetail, writeEstimate } from '../estimates.js';
import { reachedLimits } from '../queue.js';
import { assertChainIntact, type ChainHead, digestOf } from '../saved-chain.js';
import { type Database, sql } from '../sqlite.js';
import { identityOf, insertStream, moveStream, NOT_STARTED, type Stream } from '../streams.js';
import { blaming } from './input.js';
import type { Copy } from './survey.js';

/** A copy in a database that is open. */
export interface OpenCopy extends Copy {
  db: Database;
}

export const isSameSequence = (a: Stream, b: Stream): boolean =>
  a.seed === b.seed && a.methodVersion === b.methodVersion;

/** Of two streams that share their randomness but not their chains, whether the first is the one to keep. */
function outranks(a: Stream, b: Stream): boolean {
  if (a.steps !== b.steps) return a.steps > b.steps;
  return a.seed === b.seed ? a.methodVersion > b.methodVersion : a.seed < b.seed;
}

/** False if the totals alone show that `offered` has nothing that `held` lacks. */
export function mayAdd(held: Stream, offered: Stream): boolean {
  if (!isSameSequence(held, offered)) return outranks(offered, held);
  if (offered.coreSeconds > held.coreSeconds || offered.steps > held.steps) return true;
  return offered.round > held.round || (offered.round === held.round && offered.digest !== held.digest);
}

function conflict({ folder, campaign, stream }: Copy, what: string): InputError {
  return new InputError(
    `${campaign.name}, seed ${stream.seed}, in ${folder} differs from another copy at the same point (${what}): one of them was miscalculated`,
  );
}

interface Union {
  heads: ChainHead[];
  /** The chains to take from the offered copy. */
  taken: ChainHead[];
  steps: bigint;
}

function unite(db: Database, held: Stream, offered: OpenCopy): Union {
  const { stream } = offered;
  const ours = readChainHeads(db, held);
  const theirs = blaming(offered.folder, () => readChainHeads(offered.db, stream));
  if (stream.round !== held.round) {
    const [earlier, later] = stream.round > held.round ? [held, stream] : [stream, held];
    if (later.steps < earlier.steps) throw conflict(offered, `round ${earlier.round}`);
    return later === held
      ? { heads: ours, taken: [], steps: held.steps }
      : { heads: theirs, taken: theirs, steps: stream.steps };
  }
  const outline = (heads: ChainHead[], targets: bigint[]): string => String([heads.map(({ id }) => id), targets]);
  const targets = blaming(offered.folder, () => readTargets(offered.db, stream));
  if (outline(ours, readTargets(db, held)) !== outline(theirs, targets)) throw conflict(offered, `round ${held.round}`);
  const union: Union = { heads: [], taken: [], steps: held.steps };
  for (const [index, our] of ours.entries()) {
    const their = theirs[index];
    if (their.steps === our.steps && their.checksum !== our.checksum) throw conflict(offered, `chain ${our.id}`);
    union.heads.push(their.steps > our.steps ? their : our);
    if (their.steps <= our.steps) continue;
    union.taken.push(their);
    union.steps += their.steps - our.steps;
  }
  return union;
}

function takeChains(db: Database, held: Stream, offered: OpenCopy, heads: readonly ChainHead[]): void {
  const identity = identityOf(offered.campaign, offered.stream);
  for (const { id } of heads) {
    const chain = blaming(offered.folder, () => {
      const saved = readSavedChain(offered.db, offered.stream, id);
      assertChainIntact(identity, saved);
      return saved;
    });
    writeChain(db, held, chain);
  }
}

/** The offered estimate serves only if it is of these very chains: after a kill it lags behind them. */
function renewEstimate(db: Database, campaign: Campaign, stream: Stream, offered: OpenCopy): void {
  const cached = blaming(offered.folder, () => readEstimate(offered.db, offered.stream));
  if (offered.stream.digest === stream.digest && cached.steps === stream.steps) {
    writeEstimate(db, stream, cached, readStreamDetail(offered.db, offered.stream));
    return;
  }
  const identity = identityOf(campaign, stream);
  const method = findMethod(identity.method, identity.methodVersion);
  const chains = readChains(db, identity, stream);
  const analysis = method.analyse(identity.spec, chains);
  writeEstimate(db, stream, { ...analysis, steps: stream.steps }, detailOf(method.layerName, chains, analysis));
}

function advance(db: Database, campaign: Campaign, held: Stream, offered: OpenCopy): Stream {
  const { heads, taken, steps } = unite(db, held, offered);
  // Work that was done twice counts once, and the largest figure is the same in any order.
  const coreSeconds = Math.max(held.coreSeconds, offered.stream.coreSeconds);
  if (taken.length === 0) return moveStream(db, held, { coreSeconds });
  const round = Math.max(held.round, offered.stream.round);
  const savedAt = Math.max(held.savedAt ?? 0, offered.stream.savedAt ?? 0) || null;
  // biome-ignore lint/complexity/useMathMinMax: Math.max takes no bigint
  const reach = held.reach > offered.stream.reach ? held.reach : offered.stream.reach;
  const stream = moveStream(db, held, { round, steps, reach, coreSeconds, digest: digestOf(heads), savedAt });
  if (round > held.round) {
    for (const { id } of readChainHeads(db, held)) deleteChain(db, held, id);
    const targets = blaming(offered.folder, () => readTargets(offered.db, offered.stream));
    writeTargets(db, stream, targets);
  }
  takeChains(db, stream, offered, taken);
  renewEstimate(db, campaign, stream, offered);
  const ended = offered.stream.finished && reachedLimits(campaign.limits, stream, readEstimate(db, stream)).length > 0;
  return ended ? moveStream(db, stream, { finished: true }) : stream;
}

/** Within a write transaction, gives `campaign` the furthest point of `held`, if it has that, and `offered`. */
export function absorb(db: Database, campaign: Campaign, held: Stream | null, offered: OpenCopy): Stream {
  if (held && isSameSequence(held, offered.stream)) return advance(db, campaign, held, offered);
  if (held) sql(db, 'DELETE FROM streams WHERE id = ?').run(held.id);
  const { seed, methodVersion } = offered.stream;
  const role = { own: held?.own ?? false, finished: held?.finished ?? true };
  return advance(db, campaign, insertStream(db, campaign, { ...NOT_STARTED, seed, methodVersion, ...role }), offered);
}
