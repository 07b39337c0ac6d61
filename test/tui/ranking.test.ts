import { expect, it } from 'vitest';
import { frameOf, pausedSession, type } from './support.js';

const marketWith = (goods: string) => `
goods: [${goods}]
mechanism: boston
rounds: 5
bidders:
  - {name: ana, ranking: [north]}
  - {name: bo, ranking: [${goods}]}
  - {name: cy, ranking: [south]}
`;

it('shows five choices whole at 80x24, and speaks of no verifier', async () => {
  const frame = frameOf(await pausedSession(marketWith('north, south, east, west, hill'), 1));
  expect(frame).toMatch(/5th +hill +5th/);
  expect(frame).toContain('Reorder your list');
  expect(frame).not.toMatch(/more|may check|value/);
});

it('marks the choices that do not fit', async () => {
  const session = await pausedSession(marketWith('north, south, c, d, e, f, g, h, i'), 1);
  expect(frameOf(session)).toContain('↓ 3 more');
  await type(session, 'end');
  expect(frameOf(session)).toMatch(/9th +i +9th[^]*↑ 3 more/);
});

it('lists a lie in its own order, with the cursor on the good that moved', async () => {
  const session = await pausedSession(marketWith('north, south, east'), 1);
  await type(session, 'down + enter');
  const frame = frameOf(session);
  expect(frame).toMatch(/▸ 1st +south +2nd +▲ moved up[^]*2nd +north +1st +▼ moved down/);
  expect(frame).toMatch(/You beat the truth by 1\. +│/);
  expect(frame).toContain('won south (2nd)');
});
