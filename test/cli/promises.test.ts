// Programs are written against these names, so a release may add to them but never take one away.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/command-list.js';
import * as library from '../../src/index.js';

const promised = JSON.parse(
  readFileSync(new URL('../fixtures/v1/names.json', import.meta.url), 'utf8'),
);

it('keeps every export', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(promised.exports));
});

it.each(Object.entries(promised.commands))('keeps every flag of %s', async (name, flags) => {
  const command = await COMMANDS.find((listed) => listed.name === name).load();
  expect(command.options.flatMap(({ long, short }) => [long, short])).toEqual(
    expect.arrayContaining(flags.split(' ')),
  );
});
