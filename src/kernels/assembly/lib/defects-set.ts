// A set of defects, with running counts of the moves that it allows. Side 0 is the upper one, side 1 the lower.
//
// Every point has a byte. A middle point's byte counts the defects that block it. On the two levels next to the middle,
// the low nibble counts the middle neighbours that other defects of the point's side block (its overlap), and the high
// nibble those that the other side blocks, or it is DEFECT. So the byte of an addable point is its overlap.
// Levels of each parity have their own array, indexed by the point without its lowest bit.

export const DEFECT: u32 = 0xf0;
/** Tags of an entry in the list of defects. */
export const LOWER: u32 = 1 << 24;
export const DEEP: u32 = 0x7e << 24;
export const POINT: u32 = LOWER - 1;
export const CAPACITY: u32 = 8192;

export const LIST: usize = memory.data(4 * (CAPACITY + 4), 16);
/** For each slot of the list, the index masks of its variables: those that lead toward the middle, then the others. */
const MASK_BYTES: usize = 96;
const MASKS: usize = memory.data(96 * CAPACITY, 16);
/** For each byte of an addable point, a vector with a one in that lane; zero for every other byte. */
const ONE_HOT: usize = memory.data(16 * 256, 16);
const SEEN: usize = memory.data(16, 16);

/** One side's counts. A weight is a whole number of units of 2^−(middle neighbours of a lower point). */
@unmanaged
export class Side {
  /** Middle neighbours of a point next to the middle. */
  reach: u32;
  /** log2 of the weight of an addable point without overlap. */
  shift: u32;
  defects: i32;
  shallow: i32;
  blocked: i32;
  deepAddable: i32;
  /** Defects that another defect holds in place. */
  pinned: i32;
  /** Pairs of this side's shallow defects at distance 4. */
  pairs: i32;
  /** Σ j and Σ C(j, 2) over the defects, with j the overlap. A deep point's overlap counts as `reach`. */
  heldOverlap: i32;
  heldOverlapPairs: i32;
  /** Σ w, Σ w·j and Σ w·C(j, 2) over the addable points. */
  weight: i64;
  weightOverlap: i64;
  weightOverlapPairs: i64;
}

const SIDE_BYTES: usize = 128;
const SIDES: usize = memory.data(2 * 128, 16);

export let variables: u32 = 0;
export let cells: usize = 0;
export let covers: usize = 0;
export let count: u32 = 0;
/** Pairs of an upper and a lower shallow defect at distance 4. */
export let mixedPairs: i32 = 0;
/** What the last call of `countPairs` found. */
export let samePairs: i32 = 0;
export let otherPairs: i32 = 0;

export function sideAt(index: u32): Side {
  return changetype<Side>(SIDES + SIDE_BYTES * index);
}

export function sideIndex(entry: u32): u32 {
  return (entry >> 24) & 1;
}

/** The address of the number of addable shallow points of each overlap. */
export function classesOf(side: Side): usize {
  return changetype<usize>(side) + 64;
}

export function entryAt(slot: u32): u32 {
  return load<u32>(4 * slot, LIST);
}

export function masksOf(slot: u32): usize {
  return MASKS + MASK_BYTES * slot;
}

export function maskAt(masks: usize, index: u32): u32 {
  return load<u32>(masks + 4 * index);
}

/** The variables whose flip leads toward the middle. */
export function inwardBits(entry: u32): u32 {
  return (entry ^ (0 - sideIndex(entry))) & ((1 << variables) - 1);
}

function outwardBits(entry: u32): u32 {
  return inwardBits(entry) ^ ((1 << variables) - 1);
}

function listMasks(slot: u32, entry: u32): void {
  let at = masksOf(slot);
  for (let rest = inwardBits(entry); rest; rest &= rest - 1, at += 4) store<u32>(at, (rest & (0 - rest)) >> 1);
  for (let rest = outwardBits(entry); rest; rest &= rest - 1, at += 4) store<u32>(at, (rest & (0 - rest)) >> 1);
}

function cellOf(entry: u32): usize {
  const point = entry & POINT;
  return ((popcnt(point) ^ (variables >> 1)) & 1 ? cells : covers) + (point >> 1);
}

export function isDefect(entry: u32): bool {
  return u32(load<u8>(cellOf(entry))) >= DEFECT;
}

export function isSupported(entry: u32): bool {
  for (let rest = inwardBits(entry); rest; rest &= rest - 1) if (!isDefect(entry ^ (rest & (0 - rest)))) return false;
  return true;
}

/** The defects under a deep defect share all their middle neighbours, so only a full overlap needs a look. */
export function isPinned(entry: u32): bool {
  if (u32(load<u8>(cellOf(entry))) !== DEFECT + sideAt(sideIndex(entry)).reach) return false;
  for (let rest = outwardBits(entry); rest; rest &= rest - 1) if (isDefect(entry ^ (rest & (0 - rest)))) return true;
  return false;
}

/** The tags make the distance to a shallow defect of the other side odd, and to a deep one more than 5. */
export function countPairs(entry: u32): void {
  const target = i32x4.splat(entry);
  let same = i32x4.splat(0);
  let other = i32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const bits = i8x16.popcnt(v128.xor(v128.load(at, LIST), target));
    const distance = i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(bits));
    same = i32x4.sub(same, i32x4.eq(distance, i32x4.splat(4)));
    other = i32x4.sub(other, i32x4.eq(distance, i32x4.splat(5)));
  }
  const both = i32x4.add(same, i32x4.shl(other, 16));
  const total =
    i32x4.extract_lane(both, 0) +
    i32x4.extract_lane(both, 1) +
    i32x4.extract_lane(both, 2) +
    i32x4.extract_lane(both, 3);
  samePairs = total & 0xffff;
  otherPairs = total >> 16;
}

/**
 * Takes `sign` times the points counted in `seen` out of their classes, and into the next class if `promoted` is all
 * ones. Then sums the weights: running sums from the top class down give Σ w·j and Σ w·C(j, 2).
 */
function moveClasses(side: Side, seen: v128, sign: i32, promoted: i32): void {
  v128.store(SEEN, seen);
  const classes = classesOf(side);
  const shift = i64(side.shift);
  let deep = i64(side.deepAddable);
  let weight: i64 = 0;
  let overlap: i64 = 0;
  let overlapPairs: i64 = 0;
  let j = side.reach;
  let leaving = sign * i32(load<u8>(j, SEEN));
  do {
    const below = j ? sign * i32(load<u8>(j - 1, SEEN)) : 0;
    const points = load<i32>(classes + 4 * j) - leaving + (below & promoted);
    store<i32>(classes + 4 * j, points);
    overlapPairs += overlap;
    overlap += weight;
    weight += (i64(points) + deep) << i64(j);
    deep = 0;
    leaving = below;
  } while (j--);
  side.weight = weight << shift;
  side.weightOverlap = overlap << shift;
  side.weightOverlapPairs = overlapPairs << shift;
}

function hold(side: Side, overlap: i32, sign: i32): void {
  side.heldOverlap += sign * overlap;
  side.heldOverlapPairs += sign * ((overlap * (overlap - 1)) >> 1);
}

/** The one other defect on a middle point begins or ceases to share it. */
function changePartner(side: Side, middle: u32, masks: usize, sign: i32): void {
  let cell: usize = 0;
  for (let i = side.reach; i < variables; i++) {
    const candidate = cells + (middle ^ maskAt(masks, i));
    cell = select<usize>(candidate, cell, u32(load<u8>(candidate)) >= DEFECT);
  }
  const code = i32(load<u8>(cell));
  store<u8>(cell, code + sign);
  side.heldOverlap += sign;
  side.heldOverlapPairs += sign > 0 ? code & 15 : 1 - (code & 15);
}

/** Counts the deep points that rest on a defect, while it is one. */
function countSupported(entry: u32): i32 {
  let found = 0;
  for (let rest = outwardBits(entry); rest; rest &= rest - 1) found += i32(isSupported(entry ^ (rest & (0 - rest))));
  return found;
}

/** Counts the defects that a deep point alone would pin, while it is no defect. */
function countUnpinned(entry: u32): i32 {
  let found = 0;
  for (let rest = inwardBits(entry); rest; rest &= rest - 1) found += i32(!isPinned(entry ^ (rest & (0 - rest))));
  return found;
}

function changeDeep(entry: u32, sign: i32): void {
  const side = sideAt(sideIndex(entry));
  store<u8>(cellOf(entry), 0);
  side.pinned += sign * countUnpinned(entry);
  store<u8>(cellOf(entry), DEFECT + side.reach);
  side.deepAddable += sign * (countSupported(entry) - 1);
  if (sign < 0) store<u8>(cellOf(entry), 0);
  side.defects += sign;
  hold(side, side.reach, sign);
  moveClasses(side, i32x4.splat(0), 0, 0);
}

function changeShallow(entry: u32, masks: usize, sign: i32): void {
  const side = sideAt(sideIndex(entry));
  const reach = side.reach;
  const index = (entry & POINT) >> 1;
  const base = cells;
  const inwardEnd = masks + 4 * reach;
  const end = masks + 4 * variables;
  const overlap = i32(load<u8>(base + index)) & 15;
  if (overlap === i32(reach)) {
    store<u8>(base + index, DEFECT + overlap);
    side.deepAddable += sign * countSupported(entry);
  }
  // The loop over the other side meets the point itself up to 13 times; from here its byte never looks addable.
  store<u8>(base + index, sign > 0 ? 0x10 : 0xe0);
  // Points are counted by the class that they have without this defect.
  const without = sign > 0 ? 0 : -1;
  let same = i32x4.splat(0);
  let other = i32x4.splat(0);
  for (let i: u32 = 0; i < reach; i++) {
    const middle = index ^ maskAt(masks, i);
    const cover = i32(load<u8>(covers + middle));
    store<u8>(covers + middle, cover + sign);
    if (cover + without === 0) {
      let at = masks;
      do {
        const cell = base + (middle ^ load<u32>(at));
        const code = i32(load<u8>(cell));
        store<u8>(cell, code + 16 * sign);
        other = i8x16.add(other, v128.load((code + 16 * without) << 4, ONE_HOT));
        at += 4;
      } while (at < inwardEnd);
      for (; at < end; at += 4) {
        const cell = base + (middle ^ load<u32>(at));
        const code = i32(load<u8>(cell));
        store<u8>(cell, code + sign);
        same = i8x16.add(same, v128.load((code + without) << 4, ONE_HOT));
      }
    } else if (cover + without === 1) inline.always(changePartner(side, middle, masks, sign));
  }
  store<u8>(base + index, sign > 0 ? DEFECT + overlap : overlap);
  const own = classesOf(side) + 4 * overlap;
  store<i32>(own, load<i32>(own) - sign);
  side.defects += sign;
  side.shallow += sign;
  side.blocked += sign * (i32(reach) - overlap);
  hold(side, overlap, sign);
  inline.always(countPairs(entry));
  side.pairs += sign * samePairs;
  mixedPairs += sign * otherPairs;
  inline.always(moveClasses(side, same, sign, -1));
  inline.always(moveClasses(sideAt(sideIndex(entry) ^ 1), other, sign, 0));
}

export function add(entry: u32): void {
  listMasks(count, entry);
  if (entry & DEEP) changeDeep(entry, 1);
  else inline.always(changeShallow(entry, masksOf(count), 1));
  store<u32>(4 * count++, entry, LIST);
}

/** The last defect of the list takes the slot. */
export function remove(slot: u32): void {
  const entry = entryAt(slot);
  const masks = masksOf(slot);
  if (entry & DEEP) changeDeep(entry, -1);
  else inline.always(changeShallow(entry, masks, -1));
  store<u32>(4 * slot, entryAt(--count), LIST);
  store<u32>(4 * count, DEEP, LIST);
  for (let at: usize = 0; at < MASK_BYTES; at += 16) v128.store(masks + at, v128.load(masksOf(count) + at));
}

/** Puts the same defects in another order, one slot at a time. */
export function place(slot: u32, entry: u32): void {
  listMasks(slot, entry);
  store<u32>(4 * slot, entry, LIST);
}

/** Starts from no defects, in 2^n bytes at `address`. The two levels next to the middle have the given sizes. */
export function clear(n: u32, address: usize, upperPoints: u32, lowerPoints: u32): void {
  variables = n;
  cells = address;
  covers = address + (1 << (n - 1));
  count = 0;
  mixedPairs = 0;
  memory.fill(address, 0, 1 << n);
  memory.fill(SIDES, 0, 2 * SIDE_BYTES);
  for (let slot: u32 = 0; slot < CAPACITY + 4; slot += 4) v128.store(4 * slot, i32x4.splat(DEEP), LIST);
  for (let overlap: u32 = 0; overlap < 16; overlap++) store<u8>(17 * overlap, 1, ONE_HOT);
  for (let index: u32 = 0; index < 2; index++) {
    const side = sideAt(index);
    side.reach = (n >> 1) + 1 + (index & n);
    side.shift = (index ^ 1) & n;
    store<u32>(classesOf(side), index ? lowerPoints : upperPoints);
    moveClasses(side, i32x4.splat(0), 0, 0);
  }
}
