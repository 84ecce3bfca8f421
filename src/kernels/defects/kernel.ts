import { instantiate, type KernelExports, reserve } from '../wasm.js';
import { depthOf, middlePoints, PROBES, SIDES, shell, sideOf } from './geometry.js';
import { CONTROLS, type Course, MOST_DEFECTS, ROW_WIDTH, type Walk, type Walker } from './walk.js';

interface Exports extends KernelExports {
  heapBase(): number;
  listAddress(): number;
  defectCount(): number;
  prepare(n: number, middlePoints: number, address: number): void;
  setShell(shell: number, address: number, size: number): void;
  reset(): void;
  add(entry: number): void;
  place(slot: number, entry: number): void;
  run(steps: number, first: number, last: number, ...addresses: number[]): void;
}

const POINT = 0xffffff;
const DEEP = 0x7e << 24;

class KernelWalker implements Walker {
  private readonly kernel = instantiate<Exports>('defects');
  private readonly list: Uint32Array;
  private readonly random: BigUint64Array;
  /** Rates, emphasis, coefficients, rows and controls. */
  private readonly arrays: Float64Array[];
  private readonly addresses: number[];

  constructor(private readonly n: number) {
    const { kernel } = this;
    let end = kernel.heapBase();
    const allot = (bytes: number): number => {
      const start = end;
      end += 64 * Math.ceil(bytes / 64);
      return start;
    };
    const lengths = [MOST_DEFECTS, MOST_DEFECTS, CONTROLS, ROW_WIDTH * MOST_DEFECTS, CONTROLS];
    this.addresses = [4, ...lengths].map((length) => allot(8 * length));
    const shells = SIDES.flatMap((side) => [shell(n, side, false), shell(n, side, true)]);
    const shellAddresses = shells.map((points) => allot(4 * (points.length + PROBES)));
    const board = allot((1 << n) + 8 * middlePoints(n));
    reserve(kernel, end);

    const { buffer } = kernel.memory;
    this.list = new Uint32Array(buffer, kernel.listAddress(), MOST_DEFECTS);
    this.random = new BigUint64Array(buffer, this.addresses[0], 4);
    this.arrays = lengths.map((length, index) => new Float64Array(buffer, this.addresses[index + 1], length));
    const bytes = new Uint8Array(buffer);
    for (const [index, points] of shells.entries()) {
      const wrapped = points.length === 0 ? 0 : points.length + PROBES;
      for (let i = 0; i < wrapped; i++) bytes.set(points[i % points.length], shellAddresses[index] + 4 * i);
      kernel.setShell(index, shellAddresses[index], points.length);
    }
    kernel.prepare(n, middlePoints(n), board);
  }

  load(defects: Uint32Array): void {
    const { n, kernel } = this;
    const entries = defects.map((point) => point | (sideOf(n, point) << 24) | (depthOf(n, point) > 1 ? DEEP : 0));
    kernel.reset();
    for (const entry of entries.toSorted((a, b) => depthOf(n, a & POINT) - depthOf(n, b & POINT))) kernel.add(entry);
    for (const [slot, entry] of entries.entries()) kernel.place(slot, entry);
  }

  run(course: Course, { random, rows, controls }: Omit<Walk, 'defects'>, steps: number): void {
    const { arrays } = this;
    this.random.set(random);
    arrays[0].set(course.rates);
    arrays[1].set(course.emphasis);
    arrays[2].set(course.coefficients);
    arrays[3].set(rows);
    arrays[4].set(controls);
    this.kernel.run(steps, course.first, course.last, ...this.addresses);
    random.set(this.random);
    for (let i = 0; i < rows.length; i++) rows[i] = arrays[3][i];
    controls.set(arrays[4]);
  }

  defects(): Uint32Array {
    return this.list.slice(0, this.kernel.defectCount()).map((entry) => entry & POINT);
  }
}

const walkers = new Map<number, Walker>();

/** This thread's kernel for n. It takes about 2.3 · 2^n bytes, and one `run` at most 2^31 steps. */
export function kernelWalker(n: number): Walker {
  const walker = walkers.get(n) ?? new KernelWalker(n);
  walkers.set(n, walker);
  return walker;
}
