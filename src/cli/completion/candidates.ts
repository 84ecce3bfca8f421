// What may follow the words of a command line, read off the program's own definition.
import { homedir } from 'node:os';
import type { Argument, Command, Option } from 'commander';
import { purposeOf } from '../overview.js';
import { buildProgram, commandNames } from '../program.js';
import { FILES, FOLDERS } from './scripts.js';
import { suggestionsFor } from './suggestions.js';

type Candidate = readonly [word: string, description?: string];
type Answer = readonly Candidate[] | typeof FILES | typeof FOLDERS;

/** Bash hands `--format=se` over as three words, and zsh as one. Both want only the value back. */
function splitValues(words: readonly string[]): string[] {
  return words.flatMap((word, at) => {
    if (word === '=') return at === words.length - 1 ? [''] : [];
    return word.match(/^(--[^=]+)=(.*)$/s)?.slice(1) ?? [word];
  });
}

async function campaignNames(state: string | undefined): Promise<Candidate[]> {
  const [{ listCampaigns }, { readState }, { resolveStateFolder }] = await Promise.all([
    import('../../store/campaigns.js'),
    import('../../store/database.js'),
    import('../../store/state-folder.js'),
  ]);
  const folder = resolveStateFolder(state?.replace(/^~(?=\/|$)/, homedir));
  return readState(folder, listCampaigns).map(({ name, method, n }) => [name, `${method}, n = ${n}`]);
}

/** Beyond its choices, the placeholder tells what a value is. */
function valuesOf(slot: Option | Argument, placeholder: string): Answer {
  const words = slot.argChoices ?? suggestionsFor(slot);
  if (words) return words.map((word) => [word]);
  if (/\b(?:dir|folder)\b/.test(placeholder)) return FOLDERS;
  return /\b(?:file|path)\b/.test(placeholder) ? FILES : [];
}

function optionsOf(command: Command): Candidate[] {
  return command
    .createHelp()
    .visibleOptions(command)
    .map(({ long = '', description }) => [long, description]);
}

async function withinCommand(command: Command, before: readonly string[], current: string): Promise<Answer> {
  const optionOf = (word?: string): Option | undefined => command.options.find(({ long }) => long === word);
  const waiting = optionOf(before.at(-1));
  if (waiting?.required) return valuesOf(waiting, waiting.flags.replace(/^\S+/, ''));
  const given = before.filter((word, at) => !word.startsWith('-') && !optionOf(before[at - 1])?.required);
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[given.length] ?? (last?.variadic ? last : undefined);
  if (current.startsWith('-') || !argument) return optionsOf(command);
  if (!/^(?:name|campaign)s?$/.test(argument.name())) return valuesOf(argument, argument.name());
  const state = before.findLast((_, at) => before[at - 1] === '--state');
  return (await campaignNames(state)).filter(([name]) => !given.includes(name));
}

async function answerTo(before: readonly string[], current: string): Promise<Answer> {
  const [first, names] = [before[0], commandNames()];
  if (names.includes(first)) return withinCommand((await buildProgram(first)).commands[0], before.slice(1), current);
  if (before.length === 0 && current.startsWith('-')) return optionsOf(await buildProgram('completion'));
  // To load every command for its description would take most of a second.
  return before.length === 0 || String(before) === 'help' ? names.map((name) => [name, purposeOf(name)]) : [];
}

/** The lines for the scripts. `words` follow the program's name, and the last is the one that is being typed. */
export async function complete(words: readonly string[]): Promise<string[]> {
  const before = splitValues(words);
  const current = before.pop() ?? '';
  const answer = await answerTo(before, current);
  if (typeof answer === 'string') return [answer];
  return answer.filter(([word]) => word.startsWith(current)).map((candidate) => candidate.join('\t'));
}
