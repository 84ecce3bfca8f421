// Draws monotone functions as four quarters. lattice/quarters.ts describes the tables; ../quarters/twin.ts is the twin.
import { loadRandom, nextBelow, storeRandom } from './lib/random';
import { nextWideBelow } from './lib/random-wide';

export function heapBase(): usize {
  return (__heap_base + 63) & ~63;
}

let functionCount: u32 = 0;
let permutationCount: u32 = 0;
let images: usize = 0;
let representatives: usize = 0;
let cumulative: usize = 0;
let guide: usize = 0;
let halfIds: usize = 0;
let indexByHalves: usize = 0;
let classOf: usize = 0;
let permutationTo: usize = 0;
let listStarts: usize = 0;
let lists: usize = 0;

/** Reads the two counts and the addresses of the tables from twelve 32-bit words. */
export function setTables(header: usize): void {
  functionCount = load<u32>(header, 0);
  permutationCount = load<u32>(header, 4);
  cumulative = load<u32>(header, 8);
  guide = load<u32>(header, 12);
  images = load<u32>(header, 16);
  representatives = load<u32>(header, 20);
  halfIds = load<u32>(header, 24);
  indexByHalves = load<u32>(header, 28);
  classOf = load<u32>(header, 32);
  permutationTo = load<u32>(header, 36);
  listStarts = load<u32>(header, 40);
  lists = load<u32>(header, 44);
}

function image(permutation: u32, index: u32): u32 {
  return load<u32>(images + 4 * (permutation * functionCount + index));
}

/** A uniform function below (side 0) or above (side 1) the given one. */
function drawBeyond(bound: u32, side: u32): u32 {
  const halves = (u32(load<u8>(halfIds + (bound >> 16))) << 8) | load<u8>(halfIds + (bound & 0xffff));
  const index: u32 = load<u16>(indexByHalves + 2 * halves);
  const list = listStarts + 4 * (2 * u32(load<u8>(classOf + index)) + side);
  const start = load<u32>(list);
  const member = load<u16>(lists + 2 * (start + inline.always(nextBelow(load<u32>(list, 4) - start))));
  return image(load<u8>(permutationTo + index), member);
}

/** Each stage runs over the whole batch, so that the cache misses of different functions overlap. */
export function draw(count: u32, total: f64, guideShift: u32, random: usize, output: usize): void {
  const end = output + 16 * count;
  loadRandom(random);
  for (let at = output; at < end; at += 16) store<u64>(at, inline.always(nextWideBelow(u64(total))));
  for (let at = output; at < end; at += 16) {
    const pair = load<u32>(guide + 4 * u32(load<u64>(at) >> guideShift));
    store<u32>(at, pair + u32(load<f64>(cumulative + 8 * pair) <= f64(load<i64>(at))), 8);
  }
  for (let at = output; at < end; at += 16) {
    const rank = f64(load<i64>(at));
    let pair = load<u32>(at, 8);
    while (load<f64>(cumulative + 8 * pair) <= rank) pair++;
    store<u32>(at, pair);
  }
  for (let at = output; at < end; at += 16) {
    const pair = load<u32>(at);
    const permutation = inline.always(nextBelow(permutationCount));
    store<u32>(at, image(permutation, load<u16>(representatives + 2 * (pair / functionCount))), 4);
    store<u32>(at, image(permutation, pair % functionCount), 8);
  }
  for (let at = output; at < end; at += 16) {
    const b = load<u32>(at, 4);
    const c = load<u32>(at, 8);
    store<u32>(at, inline.always(drawBeyond(b & c, 0)));
    store<u32>(at, inline.always(drawBeyond(b | c, 1)), 12);
  }
  storeRandom(random);
}
