import { AGENT_STATES, type AgentStatus } from '../../agents/agent.js';
import { findStrategy } from '../../agents/registry.js';
import type { ExternalStrategy } from '../../agents/strategy.js';
import { nameOf, type StrategyChoice } from '../../market/scenario/scenario.js';
import { faint, joined, lengthOf, line, toned, type Line } from '../draw/line.js';

const LIFECYCLE = [
  '╭▸ ○ waiting ─opened─▸ ○ declaring ─declared─▸ ○ awaiting-result ─╮ settled',
  '├──────────────────────────────────────────── not caught, no ban ─┤',
  '╰─ ban served ─ ○ suspended ◂──── caught, banned for some rounds ─┤',
  '                ○ expelled ◂──────────── caught, banned for good ─╯',
];

const STATE = new RegExp(`○ (${AGENT_STATES.join('|')})`);

function stateLine(state: string, active: readonly string[]): Line {
  return active.includes(state) ? toned('selected', `● ${state}`) : line(`○ ${state}`);
}

/** The lifecycle that every bidder shares, and below it the states of her own strategy. */
export function statechart(
  { state, tactic }: AgentStatus,
  strategy: StrategyChoice,
  externals: readonly ExternalStrategy[],
  width: number,
): Line[] {
  const lifecycle = LIFECYCLE.map((text) =>
    // Splitting on a group leaves the states at the odd places.
    text.split(STATE).flatMap((part, at) => (at % 2 ? stateLine(part, [state]) : faint(part))),
  );
  const own =
    'name' in strategy
      ? findStrategy(strategy.name)
      : externals.find(({ name }) => name === strategy.external);
  // A parallel machine is in several states at once.
  const active = tactic?.state.split(', ') ?? [];
  const states = own?.states ?? active;
  if (states.length === 0) return lifecycle;
  const from = (first: number, end?: number): Line =>
    line(
      faint(`${nameOf(strategy)}:  ${first > 0 ? '… ' : ''}`),
      joined(
        states.slice(first, end).map((each) => stateLine(each, active)),
        '  ',
      ),
    );
  // The states of a large machine scroll, so that the active one stays in sight.
  const current = states.findIndex((each) => active.includes(each));
  let first = 0;
  while (first < current && lengthOf(from(first, current + 1)) >= width) first++;
  return [...lifecycle, from(first)];
}
