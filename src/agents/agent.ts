import type { Bids } from '../market/model/bids.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { startActor, type StrictActor } from './actor.js';
import { lifecycle } from './lifecycle.js';
import type { AgentView, OwnResult, Tactic, TacticStatus } from './strategy.js';

export const AGENT_STATES = [
  'waiting',
  'declaring',
  'awaiting-result',
  'suspended',
  'expelled',
] as const;

export type AgentState = (typeof AGENT_STATES)[number];

export interface AgentStatus {
  readonly state: AgentState;
  readonly tactic?: TacticStatus;
}

/** One bidder's running statechart. */
export class Agent {
  private readonly actor: StrictActor<typeof lifecycle>;
  private state: AgentState;

  constructor(
    private readonly tactic: Tactic,
    ban: VerifierSettings['ban'],
  ) {
    this.actor = startActor(lifecycle, { tactic, ban });
    this.state = this.actor.snapshot().value;
  }

  open(): void {
    if (this.state === 'waiting') this.state = this.actor.send({ type: 'opened' }).value;
  }

  /** Her declaration, or undefined while she sits out. */
  ask(view: AgentView): Bids | undefined {
    if (this.state !== 'declaring') return undefined;
    const { value, context } = this.actor.send({ type: 'asked', view });
    this.state = value;
    return context.declaration;
  }

  settle(result: OwnResult): void {
    if (this.state !== 'expelled') this.state = this.actor.send({ type: 'settled', result }).value;
  }

  status(): AgentStatus {
    return { state: this.state, tactic: this.tactic.status?.() };
  }
}
