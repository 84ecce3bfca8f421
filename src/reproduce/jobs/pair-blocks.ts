import { adjacentBlocks, PairMatcher } from '../../kernels/pairs/matcher.js';
import { tableBytes } from '../../lattice/truth-table.js';
import { LEAST_SAMPLES } from '../rows.js';
import { type Allowance, repeatFor, uniformSampler } from './job.js';

const N = 9;
/** More than a core draws. A side that could not reach an error bar even at this rate is not worth matching. */
const FUNCTIONS_A_SECOND = 300_000;

/**
 * The paper's experiment: one stream of uniform functions is cut into left and right blocks, once for each length of a
 * side. Gives, for each length, the share of matching pairs in each trial. Every side is a multiple of the first.
 */
export function pairBlocks({ sides }: { sides: readonly number[] }, allowance: Allowance): number[][] {
  const sampler = uniformSampler(N, allowance);
  const matcher = new PairMatcher();
  const studies = sides.map((side) => ({
    side,
    tables: new Uint8Array(2 * side * tableBytes(N)),
    shares: [] as number[],
  }));
  const affordable = studies.filter(
    ({ side }, index) => index === 0 || 2 * side * LEAST_SAMPLES <= FUNCTIONS_A_SECOND * allowance.seconds,
  );
  repeatFor(allowance, (turn) => {
    const fresh = sampler.draw(2 * sides[0]).tables;
    for (const { side, tables, shares } of affordable) {
      const at = (turn * fresh.length) % tables.length;
      tables.set(fresh, at);
      if (at + fresh.length < tables.length) continue;
      shares.push(matcher.load(N, tables).count(...adjacentBlocks(side)).matches / side ** 2);
    }
  });
  return studies.map(({ shares }) => shares);
}
