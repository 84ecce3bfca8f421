// A function of m + 2 variables is four of m variables, with a ≤ b ≤ d and a ≤ c ≤ d. So the pair (b, c) belongs to
// below(b AND c) · above(b OR c) functions, and permuting the m variables lets b be the representative of its class.
import type { QuarterTables } from '../kernels/quarters/kernel.js';
import { listClasses, listFunctions } from './enumeration.js';
import { factorial, permute } from './permutations.js';

export function quarterTables(m: number): QuarterTables {
  const functions = listFunctions(m);
  const functionCount = functions.length;
  // Keys are signed, as the results of bitwise operators are.
  const indices = new Map(Array.from(functions, (f, index) => [f | 0, index]));
  const indexOf = (f: number): number => indices.get(f | 0) as number;
  const classes = listClasses(m);
  const representatives = Uint16Array.from(classes.representatives, indexOf);

  const images = new Uint32Array(factorial(m) * functionCount);
  const classOf = new Uint8Array(functionCount);
  const permutationTo = new Uint8Array(functionCount);
  for (let permutation = 0; permutation < factorial(m); permutation++) {
    const permuted = images.subarray(permutation * functionCount, (permutation + 1) * functionCount);
    permuted.set(functions);
    permute(permuted, m, permutation);
    for (const [k, representative] of representatives.entries()) {
      classOf[indexOf(permuted[representative])] = k;
      permutationTo[indexOf(permuted[representative])] = permutation;
    }
  }

  const lists = new Uint16Array(representatives.length * (functionCount + 1));
  const listStarts = new Uint32Array(2 * representatives.length + 1);
  let listed = 0;
  for (let list = 0; list < 2 * representatives.length; list++) {
    const bound = classes.representatives[list >> 1];
    for (let i = 0; i < functionCount; i++) {
      if ((list % 2 === 0 ? functions[i] & ~bound : bound & ~functions[i]) === 0) lists[listed++] = i;
    }
    listStarts[list + 1] = listed;
  }
  const beyond = (f: number, side: number): number => {
    const list = 2 * classOf[indexOf(f)] + side;
    return listStarts[list + 1] - listStarts[list];
  };

  const cumulative = new Float64Array(representatives.length * functionCount);
  let total = 0;
  for (const [k, b] of classes.representatives.entries()) {
    for (let c = 0; c < functionCount; c++) {
      total += classes.sizes[k] * beyond(b & functions[c], 0) * beyond(b | functions[c], 1);
      cumulative[k * functionCount + c] = total;
    }
  }
  return {
    functionCount,
    images,
    representatives,
    classOf,
    permutationTo,
    lists: lists.subarray(0, listed),
    listStarts,
    cumulative,
  };
}
