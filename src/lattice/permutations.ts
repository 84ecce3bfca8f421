// Permutations of the variables of a truth table that is held as 32-bit words, low points first.

export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

export function tableWords(n: number): number {
  return Math.max(1, (1 << n) >> 5);
}

/** The bits of a word whose points have variable 0 to 4 set. */
const VARIABLE_SET = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

/** Exchanges variables `low` < `high` in place, in one table or in several that follow each other. */
export function swapVariables(words: Uint32Array, low: number, high: number): void {
  if (high < 5) {
    const moved = VARIABLE_SET[low] & ~VARIABLE_SET[high];
    const shift = (1 << high) - (1 << low);
    for (let i = 0; i < words.length; i++) {
      const differing = (words[i] ^ (words[i] >>> shift)) & moved;
      words[i] ^= differing | (differing << shift);
    }
    return;
  }
  const stride = 1 << (high - 5);
  for (let i = 0; i < words.length; i++) {
    if (i & stride) continue;
    if (low < 5) {
      const differing = (words[i] ^ (words[i + stride] << (1 << low))) & VARIABLE_SET[low];
      words[i] ^= differing;
      words[i + stride] ^= differing >>> (1 << low);
    } else if (i & (1 << (low - 5))) {
      const partner = i + stride - (1 << (low - 5));
      [words[i], words[partner]] = [words[partner], words[i]];
    }
  }
}

/** Applies permutation number 0 ≤ `rank` < n! in place: a Fisher–Yates shuffle whose choices are the digits of `rank`. */
export function permute(words: Uint32Array, n: number, rank: number): void {
  for (let high = 1, rest = rank; high < n; high++) {
    const low = high - (rest % (high + 1));
    if (low < high) swapVariables(words, low, high);
    rest = Math.floor(rest / (high + 1));
  }
}

/** Whether `holds` for the table under each of the n! permutations, one exchange apart (Heap's order). Changes `words`. */
export function everyPermutation(words: Uint32Array, n: number, holds: () => boolean): boolean {
  if (n < 2) return holds();
  for (let i = 0; i < n; i++) {
    if (!everyPermutation(words, n - 1, holds)) return false;
    if (i < n - 1) swapVariables(words, n % 2 === 0 ? i : 0, n - 1);
  }
  return true;
}

/** How many different functions the permutations make of this one. */
export function classSize(words: Uint32Array, n: number): number {
  const image = words.slice();
  let symmetries = 0;
  everyPermutation(image, n, () => {
    let i = 0;
    while (i < words.length && image[i] === words[i]) i++;
    if (i === words.length) symmetries++;
    return true;
  });
  return factorial(n) / symmetries;
}
