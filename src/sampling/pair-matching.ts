import { tableBytes } from '../lattice/truth-table.js';
import { chunkedSampler, type RestartableSampler } from './chunked.js';
import { exactSampler } from './exact.js';

/** Joins functions 0 and 1, 2 and 3, and so on, where the first lies below the second. Overwrites `halves`. */
function keepMatches(halves: Uint8Array, n: number): Uint8Array {
  const bytes = tableBytes(n - 1);
  let kept = 0;
  for (let low = 0; low < halves.length; low += 2 * bytes) {
    let agreed = 0;
    while (agreed < bytes && (halves[low + agreed] & ~halves[low + bytes + agreed]) === 0) agreed++;
    if (agreed < bytes) continue;
    if (n <= 3) halves[kept] = halves[low] | (halves[low + 1] << (1 << (n - 1)));
    else halves.copyWithin(kept, low, low + 2 * bytes);
    kept += tableBytes(n);
  }
  return halves.subarray(0, kept);
}

/**
 * The paper's sampler for 1 ≤ n ≤ 9: two uniform functions of n − 1 variables make one of n if they are ordered, and are
 * both thrown away if not. As in the paper the halves for n = 9 are matched pairs too, so no Markov chain is involved.
 */
export function pairSampler(n: number): RestartableSampler {
  const halves = n === 9 ? pairSampler(8) : exactSampler(n - 1);
  return chunkedSampler(n, (random) => {
    halves.restart(random);
    return () => keepMatches(halves.draw(512).tables, n);
  });
}
