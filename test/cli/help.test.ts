import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';

const folder = new URL('../../dist/cli/commands/', import.meta.url);
const { buildProgram } = await import(new URL('../program.js', folder).href);
const names = readdirSync(folder).flatMap((file) => file.match(/^(.+)\.js$/)?.[1] ?? []);

it.each(names)('%s --help has examples, and they use only its own options', async (name) => {
  let help = '';
  const command = (await buildProgram(name)).commands[0].configureOutput({
    writeOut: (text) => {
      help += text;
    },
  });
  command.outputHelp();
  const examples = help.split('Examples:\n')[1];
  expect(examples).toContain(`dedekind ${name}`);
  expect(command.options.map(({ long }) => long)).toEqual(
    expect.arrayContaining(examples.match(/(?<= )--[a-z-]+/g) ?? []),
  );
});

it('--help names every command once, in groups, on about one screen', async () => {
  const help: string = (await buildProgram()).helpInformation();
  const listed = help.match(/(?<=^ {2})\w+(?:, \w+)*/gm)?.flatMap((row) => row.split(', '));
  expect(listed?.toSorted()).toEqual(names.toSorted());
  expect(help).toMatch(/^Usage: .*\n.*\n\nEveryday:\n {2}estimate .*\n {2}plan/);
  expect(help.split('\n').length).toBeLessThanOrEqual(30);
  expect(Math.max(...help.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
});
