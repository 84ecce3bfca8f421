// Half sweeps of a monotone function inside a window of layers. The plain twin is ../layers/twin.ts.
//
// Each parity is an array of bits indexed by the point without its lowest bit. A group is four vectors, which span the
// ten lowest variables. Constants are read from memory, because V8 rebuilds a vector literal at every use.
import { fillRandom } from './lib/shishua';

export const RANDOM: usize = 0;
/** Two tables: for each value of a byte's low or high nibble, the bits of the other parity's byte that it leaves free. */
export const NIBBLE_TABLES: usize = 192;
const LOW_NIBBLES: usize = 224;
/** By the parity of a group: the points of its vectors whose lowest variable is set. */
export const LOWEST_SET: usize = 256;
/** By parity: the points of a group that are not padding. */
export const MOVABLE: usize = 384;
const FREE: usize = 512;
const FREE_BEFORE: usize = 576;
const FREE_AFTER: usize = 640;
/** The sum of all degrees that one call tallied, kept apart from the tallies as a check on them. */
export const DEGREES: usize = 704;
export const POINTS: usize = 1024;
const SPARE: usize = POINTS + 8192;
const NOISE: usize = SPARE + 4096 + 1024;
export const TALLIES: usize = NOISE + 12 * 4096;

/** The points whose neighbours inside one vector leave them free. */
function freeWithin(other: v128, lowestSet: v128): v128 {
  const absent = v128.not(other);
  const nibbles = v128.load(LOW_NIBBLES);
  const inByte = v128.and(
    v128.swizzle(v128.load(NIBBLE_TABLES), v128.and(other, nibbles)),
    v128.swizzle(v128.load(NIBBLE_TABLES, 16), v128.and(i16x8.shr_u(other, 4), nibbles)),
  );
  const by8 = v128.or(i16x8.shl(other, 8), i16x8.shr_u(absent, 8));
  const by16 = v128.or(i32x4.shl(other, 16), i32x4.shr_u(absent, 16));
  const by32 = v128.or(i64x2.shl(other, 32), i64x2.shr_u(absent, 32));
  const by64 = v128.shuffle<u64>(absent, other, 1, 2);
  const held = v128.or(v128.or(by8, by16), v128.or(by32, by64));
  return v128.andnot(v128.and(inByte, v128.xor(other, lowestSet)), held);
}

function countGroup(at: usize): u64 {
  const first = popcnt(load<u64>(at, 0)) + popcnt(load<u64>(at, 8)) + popcnt(load<u64>(at, 16));
  const second = popcnt(load<u64>(at, 24)) + popcnt(load<u64>(at, 32)) + popcnt(load<u64>(at, 40));
  return first + second + popcnt(load<u64>(at, 48)) + popcnt(load<u64>(at, 56));
}

function redraw(own: usize, spare: usize, lane: usize, free: v128, drawn: v128): void {
  const old = v128.load(own + lane);
  const before = v128.and(free, old);
  const after = v128.and(free, drawn);
  v128.store(FREE + lane, free);
  v128.store(FREE_BEFORE + lane, before);
  v128.store(FREE_AFTER + lane, after);
  v128.store(spare + lane, v128.xor(v128.xor(old, before), after));
}

/** Writes a proposal to `spare`. Returns three counts of 16 bits: free points, and those of them true before and after. */
function propose(own: usize, other: usize, spare: usize, bytes: usize, parity: usize, chances: u32): u64 {
  let counts: u64 = 0;
  let noise = NOISE;
  let group: usize = 0;
  do {
    const odd = ((popcnt(group) ^ parity) & 1) << 6;
    const at = other + group;
    const other0 = v128.load(at, 0);
    const other1 = v128.load(at, 16);
    const other2 = v128.load(at, 32);
    const other3 = v128.load(at, 48);
    const between = v128.andnot(other3, other0);
    let free0 = v128.and(inline.always(freeWithin(other0, v128.load(odd, LOWEST_SET))), v128.and(other1, other2));
    let free1 = v128.and(inline.always(freeWithin(other1, v128.load(odd, LOWEST_SET + 16))), between);
    let free2 = v128.and(inline.always(freeWithin(other2, v128.load(odd, LOWEST_SET + 32))), between);
    let free3 = v128.andnot(
      inline.always(freeWithin(other3, v128.load(odd, LOWEST_SET + 48))),
      v128.or(other1, other2),
    );
    if (bytes === 64) {
      free0 = v128.and(free0, v128.load(odd, MOVABLE));
      free1 = v128.and(free1, v128.load(odd, MOVABLE + 16));
      free2 = v128.and(free2, v128.load(odd, MOVABLE + 32));
      free3 = v128.and(free3, v128.load(odd, MOVABLE + 48));
    }
    for (let bit: usize = 64; bit < bytes; bit <<= 1) {
      const neighbour = other + (group ^ bit);
      if (group & bit) {
        free0 = v128.andnot(free0, v128.load(neighbour, 0));
        free1 = v128.andnot(free1, v128.load(neighbour, 16));
        free2 = v128.andnot(free2, v128.load(neighbour, 32));
        free3 = v128.andnot(free3, v128.load(neighbour, 48));
      } else {
        free0 = v128.and(free0, v128.load(neighbour, 0));
        free1 = v128.and(free1, v128.load(neighbour, 16));
        free2 = v128.and(free2, v128.load(neighbour, 32));
        free3 = v128.and(free3, v128.load(neighbour, 48));
      }
    }

    const mine = own + group;
    let drawn0 = i32x4.splat(0);
    let drawn1 = drawn0;
    let drawn2 = drawn0;
    let drawn3 = drawn0;
    for (let digits = chances; digits > 1; digits >>= 2) {
      const noise0 = v128.load(noise, 0);
      const noise1 = v128.load(noise, 16);
      const noise2 = v128.load(noise, 32);
      const noise3 = v128.load(noise, 48);
      noise += 64;
      if ((digits & 3) === 0) {
        drawn0 = v128.andnot(drawn0, noise0);
        drawn1 = v128.andnot(drawn1, noise1);
        drawn2 = v128.andnot(drawn2, noise2);
        drawn3 = v128.andnot(drawn3, noise3);
      } else if ((digits & 3) === 3) {
        drawn0 = v128.or(drawn0, noise0);
        drawn1 = v128.or(drawn1, noise1);
        drawn2 = v128.or(drawn2, noise2);
        drawn3 = v128.or(drawn3, noise3);
      } else if (digits & 1) {
        drawn0 = v128.or(v128.andnot(drawn0, noise0), v128.andnot(noise0, v128.load(mine, 0)));
        drawn1 = v128.or(v128.andnot(drawn1, noise1), v128.andnot(noise1, v128.load(mine, 16)));
        drawn2 = v128.or(v128.andnot(drawn2, noise2), v128.andnot(noise2, v128.load(mine, 32)));
        drawn3 = v128.or(v128.andnot(drawn3, noise3), v128.andnot(noise3, v128.load(mine, 48)));
      } else {
        drawn0 = v128.bitselect(v128.load(mine, 0), drawn0, noise0);
        drawn1 = v128.bitselect(v128.load(mine, 16), drawn1, noise1);
        drawn2 = v128.bitselect(v128.load(mine, 32), drawn2, noise2);
        drawn3 = v128.bitselect(v128.load(mine, 48), drawn3, noise3);
      }
    }

    inline.always(redraw(mine, spare + group, 0, free0, drawn0));
    inline.always(redraw(mine, spare + group, 16, free1, drawn1));
    inline.always(redraw(mine, spare + group, 32, free2, drawn2));
    inline.always(redraw(mine, spare + group, 48, free3, drawn3));
    counts += inline.always(countGroup(FREE));
    counts += inline.always(countGroup(FREE_BEFORE)) << 16;
    counts += inline.always(countGroup(FREE_AFTER)) << 32;
    group += 64;
  } while (group < bytes);
  return counts;
}

function add(address: usize, count: u32): void {
  store<u64>(address, load<u64>(address) + u64(count));
}

/** Returns the new weight. Each step tallies the state that it starts from. */
export function sweep(
  bytes: usize,
  first: usize,
  weight: u32,
  low: u32,
  high: u32,
  chances: u32,
  steps: u32,
  rowBytes: u32,
): u32 {
  v128.store(LOW_NIBBLES, i8x16.splat(15));
  const noiseEnd = NOISE + bytes * ((31 - clz(chances)) >> 1);
  let parity = first;
  let own = POINTS + parity * bytes;
  let other = POINTS + (parity ^ 1) * bytes;
  let spare = SPARE;
  const start = propose(other, own, spare, bytes, parity ^ 1, 1);
  let otherFree = u32(start) & 0xffff;
  let otherDown = u32(start) >> 16;
  store<u64>(DEGREES, 0);
  for (let step: u32 = 0; step < steps; step++) {
    fillRandom(RANDOM, NOISE, noiseEnd);
    const counts = propose(own, other, spare, bytes, parity, chances);
    const free = u32(counts) & 0xffff;
    const before = u32(counts) >> 16;
    const after = u32(counts >> 32);
    const row = TALLIES + (weight - low) * rowBytes;
    const ownRow = row + (parity << 3);
    const otherRow = row + ((parity ^ 1) << 3);
    add(row, 1);
    add(ownRow + 8, free - before);
    add(ownRow + 24, before);
    add(otherRow + 8, otherFree - otherDown);
    add(otherRow + 24, otherDown);
    add(DEGREES, free + otherFree);
    const proposed = weight + after - before;
    const kept = proposed - low <= high - low;
    const next = select<usize>(spare, own, kept);
    spare = select<usize>(own, spare, kept);
    weight = select<u32>(proposed, weight, kept);
    otherDown = select<u32>(after, before, kept);
    otherFree = free;
    own = other;
    other = next;
    parity ^= 1;
  }
  memory.copy(NOISE + parity * bytes, own, bytes);
  memory.copy(NOISE + (parity ^ 1) * bytes, other, bytes);
  memory.copy(POINTS, NOISE, 2 * bytes);
  return weight;
}
