import { assertInvariant } from '../../support/errors.js';
import type { Chain } from '../method.js';

/**
 * Exact sums over a chain's trials. A trial takes two fresh blocks A and B, and counts the pairs with a ≤ b and those
 * with b ≤ a. Its functions follow from its number alone, so a chain holds no functions and no generator.
 */
export interface PairsState {
  /** The chain makes the trials lane, lane + LANES, lane + 2·LANES, and so on. */
  lane: number;
  trials: bigint;
  forward: bigint;
  backward: bigint;
  /** The sum over trials of (forward + backward)². */
  squares: bigint;
  /** The totals again, summed separately modulo a prime, so that `checkChain` sees a change in any of them. */
  residue: bigint;
}

export const LANES = 32;
const PRIME = 2n ** 61n - 1n;

function residueOf(forward: bigint, backward: bigint, squares: bigint): bigint {
  return (forward + 3n * backward + 5n * squares) % PRIME;
}

function idOf(lane: number): string {
  return `lane-${String(lane).padStart(2, '0')}`;
}

export function newChain(lane: number): Chain<PairsState> {
  return {
    id: idOf(lane),
    steps: 0n,
    state: { lane, trials: 0n, forward: 0n, backward: 0n, squares: 0n, residue: 0n },
  };
}

export function withTrial(state: PairsState, forward: bigint, backward: bigint): PairsState {
  const square = (forward + backward) * (forward + backward);
  return {
    lane: state.lane,
    trials: state.trials + 1n,
    forward: state.forward + forward,
    backward: state.backward + backward,
    squares: state.squares + square,
    residue: (state.residue + residueOf(forward, backward, square)) % PRIME,
  };
}

/** `side` is the number of functions in a block. */
export function checkChain({ id, steps, state }: Chain<PairsState>, side: number): void {
  const { lane, trials, forward, backward, squares, residue } = state;
  const pairs = trials * BigInt(side * side);
  assertInvariant(id === idOf(lane), `chain ${id} holds the trials of another`);
  assertInvariant(trials === steps / BigInt(2 * side), `the trials of chain ${id} do not fit its steps`);
  assertInvariant(
    [forward, backward].every((matches) => matches >= 0n && matches <= pairs),
    `chain ${id} has an impossible number of matches`,
  );
  assertInvariant(residue === residueOf(forward, backward, squares), `a running total of chain ${id} was altered`);
}
