import { filter, lastValueFrom, map, tap, toArray } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createArena, loadScenario, run } from '../../src/index.js';

const scenario = await loadScenario('sleeper', { rounds: 8 });
const roundsOf = (arena) => Array.from({ length: 8 }, () => arena.playRound());

function vandalise(value) {
  for (const key of Object.keys(value)) {
    if (value[key] && typeof value[key] === 'object') vandalise(value[key]);
    else value[key] = 99;
  }
}

test('each round ends in "closed", and the last one completes the events', async () => {
  const arena = await createArena(scenario);
  const closed = lastValueFrom(
    arena.events.pipe(
      filter(({ type }) => type === 'closed'),
      map(({ record }) => record),
      toArray(),
    ),
  );
  const rounds = roundsOf(arena);
  expect(await closed).toEqual(rounds);
  expect([arena.step(), arena.playRound()]).toEqual([undefined, undefined]);
});

test('a subscriber that throws, steps or changes events changes nothing, and crashes nobody', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const [quiet, arena] = [await createArena(scenario), await createArena(scenario)];
  const [expected, seen] = [[], []];
  const fail = () => JSON.parse('');
  quiet.events.subscribe((event) => expected.push(event));
  arena.events.subscribe(vandalise);
  arena.events.subscribe(fail);
  arena.events.subscribe(async () => fail());
  arena.events.subscribe({ complete: fail });
  arena.events.pipe(tap(fail)).subscribe();
  arena.events.pipe(map((event) => event)).subscribe(fail);
  arena.events.subscribe(() => arena.step());
  arena.events.subscribe((event) => seen.push(event));
  vandalise(arena.step());
  expect(roundsOf(arena)).toEqual(roundsOf(quiet));
  expect(seen).toEqual(expected);
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect(warn).toHaveBeenCalledTimes(6);
});

test('nor can onRound change a result', async () => {
  expect(await run(scenario, { onRound: vandalise })).toEqual(await run(scenario));
});

test('a rule’s fault comes out of step, and ends the events', async () => {
  const arena = await createArena(scenario, { mechanism: { name: 'bad', allocate: () => 3 } });
  const ended = lastValueFrom(arena.events);
  expect(() => arena.playRound()).toThrow('"bad"');
  await expect(ended).rejects.toThrow('"bad"');
});
