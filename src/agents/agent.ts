import { initialTransition, transition, type SnapshotFrom } from 'xstate';
import { legalise } from '../kinds/registry.js';
import { bestFirst, sameBids, type Bids } from '../market/model/bids.js';
import type { Penalty } from '../verifier/verifier.js';
import { lifecycle, type LifecycleEvent } from './lifecycle.js';
import { TELL_THE_TRUTH } from './strategies/truthful.js';
import type { AgentView, OwnResult, Tactic, TacticStatus } from './strategy.js';

type Snapshot = SnapshotFrom<typeof lifecycle>;

export type AgentState = Snapshot['value'];

export const AGENT_STATES = Object.keys(lifecycle.states) as AgentState[];

export interface AgentStatus {
  readonly state: AgentState;
  readonly tactic?: TacticStatus;
}

interface Transition {
  readonly to: Snapshot;
  readonly actions: readonly string[];
}

/**
 * An XState actor takes kilobytes, and an event costs it more than a bid costs a rule. So XState works
 * out each transition of the lifecycle once, and all bidders share the results.
 */
class Transitions {
  private readonly known = new Map<Snapshot, Map<string | number, Transition>>();
  /** XState makes a new snapshot each time, and only one that is met again saves any work. */
  private readonly snapshots = new Map<string, Snapshot>();
  readonly start = initialTransition(lifecycle)[0];

  from(snapshot: Snapshot, event: LifecycleEvent): Transition {
    const own = this.known.get(snapshot) ?? this.known.set(snapshot, new Map()).get(snapshot)!;
    const key = event.type === 'settled' ? event.ban : event.type;
    return own.get(key) ?? own.set(key, this.workOut(snapshot, event)).get(key)!;
  }

  private workOut(snapshot: Snapshot, event: LifecycleEvent): Transition {
    const [next, actions] = transition(lifecycle, snapshot, event);
    const standing = `${next.value} ${next.context.roundsToSitOut}`;
    if (!this.snapshots.has(standing)) this.snapshots.set(standing, next);
    return { to: this.snapshots.get(standing)!, actions: actions.map(({ type }) => type) };
  }
}

/** The truth is not legalised, since a true ranking may have ties that no lie could. */
function declarationOf(tactic: Tactic, view: AgentView): Bids {
  const draft = tactic.declare(view);
  if (sameBids(bestFirst(draft), view.type)) return view.honest;
  const declaration = legalise(draft, view.latitude);
  return sameBids(declaration, view.honest) ? view.honest : declaration;
}

/** One bidder's running statechart. */
export class Agent {
  private snapshot: Snapshot;

  private constructor(
    private readonly tactic: Tactic,
    private readonly transitions: Transitions,
  ) {
    this.snapshot = transitions.start;
  }

  static allOf(tactics: readonly Tactic[]): Agent[] {
    const transitions = new Transitions();
    return tactics.map((tactic) => new Agent(tactic, transitions));
  }

  open(): void {
    this.send({ type: 'opened' });
  }

  get takesPart(): boolean {
    return this.snapshot.value === 'declaring';
  }

  /** Her declaration, or undefined while she sits out. A truthful bidder needs no view. */
  ask(honest: Bids, view: () => AgentView): Bids | undefined {
    if (!this.takesPart) return undefined;
    return this.tactic === TELL_THE_TRUTH ? honest : declarationOf(this.tactic, view());
  }

  /** Her declaration has reached the auctioneer. */
  handIn(): void {
    this.send({ type: 'declared' });
  }

  settle(result: OwnResult, ban: Penalty['ban']): void {
    if (this.send({ type: 'settled', ban }).includes('learn')) this.tactic.learn?.(result);
  }

  status(): AgentStatus {
    return { state: this.snapshot.value, tactic: this.tactic.status?.() };
  }

  /** Returns the actions that are hers to carry out. */
  private send(event: LifecycleEvent): readonly string[] {
    const { to, actions } = this.transitions.from(this.snapshot, event);
    this.snapshot = to;
    return actions;
  }
}
