// An MBF of n variables is a pair f ≤ g of MBFs of n − 1 variables, so D(n) = P(f ≤ g) · D(n − 1)².
import { adjacentBlocks, MOST_VARIABLES, PairMatcher } from '../../kernels/pairs/matcher.js';
import { assertFingerprint } from '../chain-codec.js';
import type { Chain, Method, Round, Spec, Tally } from '../method.js';
import { roundSteps } from '../rounds.js';
import { analyse } from './analysis.js';
import { resolveFileOptions } from './file-options.js';
import { checkChain, LANES, newChain, type PairsState, withTrial } from './state.js';
import { functionsOfTrial, layoutOf } from './supply.js';

const LEAST_ROUND_TRIALS = 4;
/** About three core-hours at n = 10. */
const MOST_ROUND_STEPS = 1e9;
/** What the plain twin gives for the first trial at n = 9 with seed 0. */
const KNOWN_ANSWER = '39e8daa2b312daef';

let matcher: PairMatcher | undefined;

/** A step is one function. A trial is made all at once, at the step that completes its two blocks. */
function advance(spec: Spec, chain: Chain<PairsState>, steps: number): Chain<PairsState> {
  const { side } = layoutOf(spec);
  const [a, b] = adjacentBlocks(side);
  const reached = chain.steps + BigInt(steps);
  let { state } = chain;
  matcher ??= new PairMatcher();
  while (state.trials < reached / BigInt(2 * side)) {
    matcher.load(spec.n - 1, functionsOfTrial(spec, state.lane + LANES * Number(state.trials)));
    state = withTrial(state, BigInt(matcher.count(a, b).matches), BigInt(matcher.count(b, a).matches));
  }
  return { id: chain.id, steps: reached, state };
}

/** Deals the next trials to the chains in turn, until a file has no more. */
function share(spec: Spec, chains: readonly Chain<PairsState>[], stepsDone: bigint): Round<PairsState> {
  const { side, mostTrials } = layoutOf(spec);
  const trialSteps = 2 * side;
  const round = roundSteps(stepsDone, LEAST_ROUND_TRIALS * trialSteps, MOST_ROUND_STEPS);
  const end = Math.min(mostTrials, Math.ceil((Number(stepsDone) + round) / trialSteps));
  const quotas = chains.map(({ state, steps }) => {
    const trials = Math.floor((end + LANES - 1 - state.lane) / LANES);
    return Math.max(0, Number(BigInt(trials) * BigInt(trialSteps) - steps));
  });
  return { chains: [...chains], quotas };
}

function tallies(spec: Spec, { state }: Chain<PairsState>): Tally[] {
  const visits = state.trials * BigInt(layoutOf(spec).side ** 2);
  return [{ layer: 0, part: 0, visits, up: state.forward, down: state.backward }];
}

function selfTest(): void {
  const spec = { n: 9, seed: '0', options: {} };
  assertFingerprint('pairs', advance(spec, newChain(0), 2 * layoutOf(spec).side), KNOWN_ANSWER);
}

export const pairs: Method<PairsState> = {
  name: 'pairs',
  version: 1,
  summary: 'pair matching: how often one uniform function of n − 1 variables lies under another',
  minN: 1,
  maxN: MOST_VARIABLES + 1,
  stepName: 'functions',
  layerName: null,
  options: [
    {
      name: 'functions',
      placeholder: 'file',
      description: 'take the uniform functions of n − 1 variables from this file, and end when it is used up',
    },
  ],
  resolveOptions: (n, given) => (given.functions === undefined ? {} : resolveFileOptions(n, given.functions)),
  plan: () => Array.from({ length: LANES }, (_, lane) => newChain(lane)),
  share,
  advance,
  analyse,
  tallies,
  check: (spec, chain) => checkChain(chain, layoutOf(spec).side),
  selfTest,
};
