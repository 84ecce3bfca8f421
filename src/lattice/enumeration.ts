// Lists of all monotone functions of few variables, and of their classes, as `tableWords(n)` words a function.
import { everyPermutation, factorial, swapVariables, tableWords } from './permutations.js';

export const LARGEST_LISTED = 6;

/** Calls `visit` for each pair low ≤ high of a rising list, in the rising order of the function that the pair makes. */
function forEachOrderedPair(halves: Uint32Array, visit: (low: number, high: number) => void): void {
  for (let j = 0; j < halves.length; j++) {
    const high = halves[j];
    for (let i = 0; i <= j; i++) if ((halves[i] & ~high) === 0) visit(halves[i], high);
  }
}

/** All functions of n ≤ 6 variables, rising as numbers. */
export function listFunctions(n: number): Uint32Array {
  if (n === 0) return Uint32Array.of(0, 1);
  const halves = listFunctions(n - 1);
  let count = 0;
  forEachOrderedPair(halves, () => count++);
  const words = new Uint32Array(count * tableWords(n));
  let next = 0;
  forEachOrderedPair(halves, (low, high) => {
    if (n < 6) {
      words[next++] = low | (high << (1 << (n - 1)));
    } else {
      words[next++] = low;
      words[next++] = high;
    }
  });
  return words;
}

export interface Classes {
  /** One function of each class under permutation of the variables. */
  representatives: Uint32Array;
  sizes: Uint16Array;
}

/** The classes of n ≤ 6 variables, each by its least member. */
export function listClasses(n: number): Classes {
  const representatives: number[] = [];
  const sizes: number[] = [];
  const image = new Uint32Array(tableWords(n));
  const consider = (low: number, high = 0): void => {
    let symmetries = 0;
    image.set(n < 6 ? [low] : [low, high]);
    const isLeast = everyPermutation(image, n, () => {
      const order = (n < 6 ? 0 : image[1] - high) || image[0] - low;
      if (order === 0) symmetries++;
      return order >= 0;
    });
    if (!isLeast) return;
    representatives.push(...(n < 6 ? [low] : [low, high]));
    sizes.push(factorial(n) / symmetries);
  };
  if (n < 6) {
    for (const f of listFunctions(n)) consider(f);
  } else {
    const halves = listFunctions(5);
    // The upper half of a least member is the least of its own class, or a permutation of five variables would lower it.
    for (const high of listClasses(5).representatives) {
      for (const low of halves) if ((low & ~high) === 0 && !hasLowerSwap(low, high)) consider(low, high);
    }
  }
  return { representatives: Uint32Array.from(representatives), sizes: Uint16Array.from(sizes) };
}

const swapped = new Uint32Array(2);

/** Whether one exchange lowers a function of six variables: a quick way to dismiss most that are not least. */
function hasLowerSwap(low: number, high: number): boolean {
  for (let second = 5; second > 0; second--) {
    for (let first = 0; first < second; first++) {
      swapped[0] = low;
      swapped[1] = high;
      swapVariables(swapped, first, second);
      if ((swapped[1] - high || swapped[0] - low) < 0) return true;
    }
  }
  return false;
}
