import { seriesReaches } from '../series/sizes.js';
import { InputError } from '../support/errors.js';
import { defectsVersions } from './defects/index.js';
import { integral } from './integral/index.js';
import { layersVersions } from './layers/index.js';
import { layersWalk } from './layers-walk/index.js';
import type { Method, Spec } from './method.js';
import { pairs } from './pairs/index.js';
import { subset } from './subset/index.js';

/** Every version that saved chains may name, the newest of each method first. */
export const METHODS: readonly Method[] = [...layersVersions, layersWalk, ...defectsVersions, integral, subset, pairs];

export const DEFAULT_METHOD = 'layers';

export const METHOD_NAMES: readonly string[] = [...new Set(METHODS.map(({ name }) => name))];
export const NEWEST_METHODS: readonly Method[] = METHOD_NAMES.map((name) => findMethod(name));

const reaches = ({ minN, maxN }: Method, n: number): boolean => minN <= n && n <= maxN;

/** Without a version, the newest. */
export function lookUpMethod(name: string, version?: number): Method | null {
  return METHODS.find((method) => method.name === name && (version ?? method.version) === method.version) ?? null;
}

export function findMethod(name: string, version?: number): Method {
  const method = lookUpMethod(name, version);
  if (method) return method;
  if (version !== undefined)
    throw new Error(`this release lacks version ${version} of the method ${name}: install a newer dedekind`);
  throw new InputError(`there is no method "${name}"; the methods are ${METHOD_NAMES.join(', ')} and ${BEST_METHOD}`);
}

/** The name that stands for the method that costs least at an n. */
export const BEST_METHOD = 'best';

export const costOf = (method: Method, n: number): number =>
  (reaches(method, n) ? method.cost?.(n) : null) ?? Number.POSITIVE_INFINITY;

const seriesHint = (n: number): string => (seriesReaches(n) ? `; try dedekind series ${n}` : '');

function cheapestMethod(n: number): Method {
  const reaching = NEWEST_METHODS.filter((method) => reaches(method, n));
  if (reaching.length === 0) {
    const most = Math.max(...NEWEST_METHODS.map(({ maxN }) => maxN));
    throw new InputError(`n = ${n} is out of range: the methods take n from 0 to ${most}${seriesHint(n)}`);
  }
  return reaching.reduce((best, method) => (costOf(method, n) < costOf(best, n) ? method : best));
}

/** The method that a user names. Without a version, the newest. */
export function chooseMethod(name: string, version: number | undefined, n: number): Method {
  if (name === BEST_METHOD) {
    if (version !== undefined) throw new InputError(`a version belongs to one method: name it in place of "${name}"`);
    return cheapestMethod(n);
  }
  const newest = findMethod(name);
  const method = lookUpMethod(name, version);
  if (method) return method;
  const versions = newest.version === 1 ? 'only version 1' : `versions 1 to ${newest.version}`;
  throw new InputError(`the method ${name} has no version ${version}; this release has ${versions}`);
}

/** Worth the pilots of a new stream, and far beyond the noise of a measured cost. */
const MUCH_CHEAPER = 3;

export function cheaperVersion(
  name: string,
  version: number,
  n: number,
): { methodVersion: number; timesCheaper: number } | null {
  const [present, newest] = [lookUpMethod(name, version), lookUpMethod(name)];
  if (!present || !newest) return null;
  const timesCheaper = costOf(present, n) / costOf(newest, n);
  return Number.isFinite(timesCheaper) && timesCheaper >= MUCH_CHEAPER
    ? { methodVersion: newest.version, timesCheaper: Number(timesCheaper.toPrecision(2)) }
    : null;
}

/** Refuses an n or an option that the method does not take. */
export function resolveSpec(method: Method, n: number, seed: string, given: Spec['options']): Spec {
  if (!Number.isInteger(n) || !reaches(method, n)) {
    const others = METHOD_NAMES.filter((name) => reaches(findMethod(name), n));
    const hint = others.length > 0 ? `; try --method ${others.join(' or ')}` : seriesHint(n);
    throw new InputError(
      `n = ${n} is out of range: ${method.name} takes n from ${method.minN} to ${method.maxN}${Number.isInteger(n) ? hint : ''}`,
    );
  }
  const foreign = Object.keys(given).find((name) => !method.options?.some((option) => option.name === name));
  if (foreign) throw new InputError(`the method ${method.name} has no option --${foreign}`);
  return { n, seed, options: method.resolveOptions?.(n, given) ?? {} };
}
