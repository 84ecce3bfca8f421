// A function as the antichain of its minimal true points: {{1,2},{3}}.
import { minimalPoints } from '../../../lattice/levels.js';
import { closeUpward, type TruthTable, tableBytes, weightOf } from '../../../lattice/truth-table.js';
import type { Entry, Notation, Reading } from './notation.js';
import { letterBits, quoted, refuse, setPoint, tidy, unlessRefused, variableBit, variablesOf } from './notation.js';

type Group = (string | Group)[];

const TOKENS = /(?:frozenset|set|list|tuple|array) ?\((?= ?[([{])|(?:frozenset|set|list|tuple) ?\(|\.\.|\w+|[^ ,;"']/g;
const CLOSERS: Readonly<Record<string, string>> = { '{': '}', '[': ']', '(': ')', '<': '>' };
const EXAMPLE = 'an antichain such as {{1,2},{3}}';

/** What stands outside all brackets. A call such as `frozenset({1})` adds no level, but `frozenset()` is a set. */
function groupsOf(text: string): Group {
  const tokens = text.match(TOKENS) ?? [];
  const open: { outer: Group; closer: string }[] = [];
  let group: Group = [];
  for (const [at, token] of tokens.entries()) {
    const last = token[token.length - 1];
    if (last === '{' || last === '[' || last === '(' || last === '<') {
      open.push({ outer: group, closer: CLOSERS[last] });
      if (token.length > 1 && /^[([{]$/.test(tokens[at + 1])) continue;
      const inner: Group = [];
      group.push(inner);
      group = inner;
    } else if (last === '}' || last === ']' || last === ')' || last === '>') {
      const innermost = open.pop();
      if (innermost?.closer !== last) refuse(`the bracket ${last} closes none of its kind`);
      group = innermost.outer;
    } else group.push(token);
  }
  return open.length === 0 ? group : refuse('a bracket is not closed');
}

const isWord = (item: string | Group): item is string => typeof item === 'string';
const isFlat = (item: string | Group): item is string[] => !isWord(item) && item.every(isWord);

/** Whether a text begins a list of antichains, as a program prints it: three brackets deep before any variable. */
export function isListOfAntichains(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/[a-z]\((?=\s*[([{])|[([{]|[)\]}]|\d/gi)) {
    if (token.length === 1) depth += '([{'.includes(token) ? 1 : /\d/.test(token) ? -depth : -1;
    if (depth === 3 || (depth <= 0 && token.length === 1)) break;
  }
  return depth === 3;
}

/** `bare` lacks the outer brackets: {1,2} {3}. `compact` lacks the inner ones: {12,3}. */
type Style = 'nested' | 'bare' | 'compact';

/** Some lines, such as {1,2}, have a meaning in each of two styles, so the other lines of the file must tell. */
function styleOf(lines: readonly string[], n: number): Style {
  const tops = lines.map((line) => unlessRefused(() => groupsOf(tidy(line))) ?? []);
  if (tops.some((top) => top.some((item) => !isWord(item) && !isFlat(item)))) return 'nested';
  if (tops.some((top) => top.length > 1 && top.every(isFlat))) return 'bare';
  const joined = n <= 9 ? /^(?:[a-z]{2,}|\d{2,})$/ : /^[a-z]{2,}$/;
  return tops.some(([only]) => only && isFlat(only) && only.some((word) => joined.test(word))) ? 'compact' : 'nested';
}

function familyOf(text: string, style: Style, { isNamed, option }: Reading, format: SetsFormat): string[][] {
  const top = groupsOf(text);
  const [only] = top;
  if (top.length === 1 && !isWord(only)) {
    if (only.length === 0 && style === 'bare' && !isNamed) {
      refuse(`{} could be no set, or the empty set: write the latter {{}}; ${option(format)} reads {} as constant 0`);
    }
    if (only.every(isFlat)) return only;
    if (style === 'compact' && only.every((item) => isWord(item) || item.length === 0)) {
      return only.map((word) => (isWord(word) ? [...word] : []));
    }
    if (isFlat(only) && only.length > 1 && style === 'nested' && !isNamed) {
      refuse(`${quoted(text)} could be one set, or a set for each variable; ${option(format)} reads it as one`);
    }
  }
  return top.every(isFlat) ? top : refuse(`${quoted(text)} is not ${EXAMPLE}`);
}

type SetsFormat = 'sets' | 'sets0';

function pointOf(words: readonly string[], first: number, reading: Reading): number {
  const bitOf = (word: string): number => {
    const number = /^\d+$/.test(word) ? word : word.match(/^x(\d+)$/)?.[1];
    if (number !== undefined) return variableBit(Number(number), 'sets', first, reading);
    return /^[a-z]+$/.test(word) ? letterBits(word, reading.n) : refuse(`${quoted(word)} has no place in ${EXAMPLE}`);
  };
  // GAP prints a run as [ 1 .. 3 ].
  if (words.length === 3 && words[1] === '..' && bitOf(words[0]) <= bitOf(words[2])) {
    return 2 * bitOf(words[2]) - bitOf(words[0]);
  }
  let point = 0;
  for (const word of words) {
    const bit = bitOf(word);
    if (point & bit) refuse(`a set has the variable ${word} twice`);
    point |= bit;
  }
  return point;
}

export const setText = (point: number, first: number): string => `{${variablesOf(point, first)}}`;

/** A family that is neither the antichain nor all true points may be a slip, or a down-set. */
function refuseChain(given: TruthTable, table: TruthTable, points: number[], first: number, reading: Reading): void {
  const minimal = minimalPoints(table);
  if (weightOf(given) === minimal.length || weightOf(given) === weightOf(table)) return;
  const isMinimal = new Set(minimal);
  const larger = points.find((point) => !isMinimal.has(point)) ?? 0;
  const smaller = minimal.find((point) => (point & larger) === point) ?? 0;
  refuse(
    `${setText(smaller, first)} lies within ${setText(larger, first)}, so this is no antichain; ` +
      `${reading.option('sets')} reads it as the function that is true on these sets and above`,
  );
}

/** `lines` are the first of the file. */
export function setsNotation(format: SetsFormat, reading: Reading, lines: readonly string[]): Notation {
  const { n, isNamed } = reading;
  const first = format === 'sets0' ? 0 : 1;
  const style = styleOf(lines, n);
  const parse = (raw: string): Entry | null => {
    const text = tidy(raw);
    if (text === '') return null;
    const points = familyOf(text, style, reading, format).map((words) => pointOf(words, first, reading));
    const given = new Uint8Array(tableBytes(n));
    for (const point of points) setPoint(given, point);
    const table = closeUpward(given.slice(), n);
    if (!isNamed) refuseChain(given, table, points, first, reading);
    return { table };
  };
  return { format, parse };
}
