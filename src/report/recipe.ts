// How to run a stream again, and how closely the second run will agree.
import { lookUpMethod } from '../methods/registry.js';
import type { Campaign } from '../store/campaigns.js';
import { readChainHeads, readTargets } from '../store/chains.js';
import type { Database } from '../store/sqlite.js';
import type { Stream } from '../store/streams.js';

export interface Recipe {
  /** `if ended on --steps`: a merged stream within a round, of which the state does not say what stopped it. */
  repeats: 'bit for bit' | 'statistically' | 'if ended on --steps' | 'not started';
  /** For a POSIX shell. Null before the first step. */
  command: string | null;
}

function shellWord(word: string): string {
  return /^[\w./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * A step limit cuts a round in a fixed way, and a target error is tested only between rounds. Any other stop within a
 * round leaves the chains wherever the clock found them.
 */
function agreement(db: Database, campaign: Campaign, stream: Stream): Recipe['repeats'] {
  // `estimate` always runs the newest version of a method.
  if (lookUpMethod(campaign.method)?.version !== stream.methodVersion) return 'statistically';
  if (stream.own && stream.steps === campaign.limits.steps) return 'bit for bit';
  const targets = readTargets(db, stream);
  const betweenRounds =
    stream.round > 0 && readChainHeads(db, stream).every(({ steps }, index) => steps === targets[index]);
  if (betweenRounds) return 'bit for bit';
  return stream.own ? 'statistically' : 'if ended on --steps';
}

export function recipeOf(db: Database, campaign: Campaign, stream: Stream): Recipe {
  if (stream.steps === 0n) return { repeats: 'not started', command: null };
  const { n, method, options } = campaign;
  // A method also stores facts about its options, such as a file's fingerprint, that the command line does not take.
  const given = (lookUpMethod(method)?.options ?? []).flatMap(({ name }) =>
    name in options ? [`--${name}`, options[name]] : [],
  );
  const words = [
    'dedekind',
    'estimate',
    n,
    '--method',
    method,
    ...given,
    '--seed',
    stream.seed,
    '--steps',
    stream.steps,
  ];
  return {
    repeats: agreement(db, campaign, stream),
    command: words.map((word) => shellWord(String(word))).join(' '),
  };
}
