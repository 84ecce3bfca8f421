// The order of work. Nothing here depends on timing, which is why a digest does not either.
import type { Chain, Method, Spec } from './method.js';

/** A chain and the step count at which its part of the current round ends. */
export interface Assignment<Held = Chain> {
  chain: Held;
  target: bigint;
}

/**
 * The usual size of a round: a quarter of the work so far, within bounds. Growing rounds keep the number of decisions
 * and saves small, and a run that stops in the middle of one has shared out at most a fifth of its work unevenly.
 */
export function roundSteps(stepsDone: bigint, least: number, most: number): number {
  return Math.ceil(Math.max(least, Math.min(most, Number(stepsDone / 4n))));
}

export function byId(a: { id: string }, b: { id: string }): number {
  return a.id < b.id ? -1 : Number(a.id > b.id);
}

export function nextRound(method: Method, spec: Spec, chains: readonly Chain[], stepsDone: bigint): Assignment[] {
  const round = method.share(spec, chains, stepsDone);
  const assignments = round.chains.map((chain, index): Assignment => {
    const quota = round.quotas[index];
    if (!Number.isSafeInteger(quota) || quota < 0)
      throw new Error(`${method.name} gave chain ${chain.id} ${quota} steps`);
    return { chain, target: chain.steps + BigInt(quota) };
  });
  return assignments.sort((a, b) => byId(a.chain, b.chain));
}

/**
 * The steps that each chain still has to take in this round, if the stream may take `allowed` more in all. A limit cuts
 * the round from its last chain backward, so a higher limit only adds steps, and an extended run equals an unbroken one.
 */
export function stepsDue(assignments: readonly Assignment<Pick<Chain, 'steps'>>[], allowed: bigint | null): number[] {
  let left = allowed;
  return assignments.map(({ chain, target }) => {
    const due = target - chain.steps;
    if (left === null) return Number(due);
    const granted = due < left ? due : left > 0n ? left : 0n;
    left -= granted;
    return Number(granted);
  });
}
