/** R(0) to R(7), the numbers of classes under permutation of the variables, to compare with: OEIS A003182. */
export const KNOWN_CLASS_COUNTS: readonly number[] = [2, 3, 5, 10, 30, 210, 16_353, 490_013_148];
