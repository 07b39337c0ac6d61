import { render } from 'ink-testing-library';
import { join } from 'node:path';
import { vi } from 'vitest';
import { loadScenario } from '../../src/index.js';
import { nameOf } from '../../src/market/scenario/scenario.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import type { Region } from '../../src/tui/draw/blocks.js';
import { press } from '../../src/tui/keys.js';
import { Session } from '../../src/tui/model/session.js';
import type { Playable } from '../../src/tui/model/playable.js';
import { screenOf } from '../../src/tui/views/screen.js';
import { folderWith } from '../support/cli.js';

/**
 * Small enough to work by hand. Under greedy, ann's 9 for {a} beats bob's 8, and she is caught and
 * fined 2; the truth would have won her {b}, worth 3. cy's 2 for {c} wins as her true 4 would have.
 */
export const TRIO = `
name: trio
goods: [a, b, c]
verifier: {fine: 2, ban: 1}
rounds: 6
bidders:
  - {name: ann, bids: [{goods: [a], value: 6}, {goods: [b], value: 3}], strategy: {name: overbid, factor: 1.5}}
  - {name: bob, bids: [{goods: [a], value: 8}]}
  - {name: cy, bids: [{goods: [c], value: 4}], strategy: {name: underbid, factor: 0.5}}
`;

function fileWith(text: string, name = 'market.yaml') {
  return join(folderWith({ [name]: text }), name);
}

export async function showOf(text: string, ...players: number[]): Promise<Playable> {
  const scenario = await loadScenario(fileWith(text));
  const mechanism = await loadBuiltIn(nameOf(scenario.mechanism));
  return { scenario, mechanism, strategies: [], players };
}

export async function pausedSession(text: string, ...players: number[]) {
  return new Session(await showOf(text, ...players), { paused: true });
}

/** Presses keys, with spaces between them, and does the work that each asks for. */
export async function type(session: Session, keys: string) {
  for (const key of keys.split(' ')) {
    await press(session, key);
    while (session.playback.work(0));
  }
}

/** Lines are styled both as a region is made and as Ink draws it. */
export function withoutColour<T>(draw: () => T): T {
  vi.stubEnv('NO_COLOR', '1');
  try {
    return draw();
  } finally {
    vi.unstubAllEnvs();
  }
}

export function drawn(block: Region) {
  const { lastFrame, unmount } = render(block);
  const frame = lastFrame()!;
  unmount();
  return frame;
}

export function frameOf(session: Session, width = 80) {
  return withoutColour(() => drawn(screenOf(session, { width, height: 24 })));
}
