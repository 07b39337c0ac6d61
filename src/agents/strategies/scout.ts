// She learns how bold a claim can be before it is inspected, and claims what pays best by that.
import { assign, setup } from 'xstate';
import { kindOf, legalise } from '../../kinds/registry.js';
import { section, whole } from '../../market/validation/fields.js';
import { canCatch, canExpel } from '../../verifier/verifier.js';
import { startActor } from '../actor.js';
import { defineStrategy, type AgentView } from '../strategy.js';
import { inflated } from './overbid.js';

const FACTORS = [1.05, 1.1, 1.25, 1.5, 2, 4];

/** A win of hers, by what she had declared for it. */
interface Win {
  readonly claim: number;
  readonly inspected: boolean;
}

// Old wins are forgotten, since an inspector may change her ways.
const WINS_KEPT = 40;

/** Inspectors look at high claims sooner. So a check counts against all higher claims, and a pass for all lower ones. */
function chanceOfCheck(claim: number, wins: readonly Win[]): number {
  const checks = wins.filter((win) => win.inspected && win.claim <= claim).length;
  const passes = wins.filter((win) => !win.inspected && win.claim >= claim).length;
  return checks && checks / (checks + passes);
}

/** The boldness that would have paid best in the last round. 1 is the truth. */
function bestFactor(view: AgentView, wins: readonly Win[]): number {
  const { type, latitude, verifier } = view;
  const { fine, ban, tolerance = 0 } = verifier;
  const valuation = kindOf(latitude).valuation(type, latitude);
  const honest = valuation.worth(view.whatIf(view.honest));
  const loss = canExpel(verifier) ? Infinity : fine + (ban === 'forever' ? 0 : ban * honest);
  let best = { factor: 1, utility: honest };
  for (const factor of tolerance > 0 ? [1 + tolerance, ...FACTORS] : FACTORS) {
    const award = view.whatIf(legalise(inflated(view, factor), latitude));
    const worth = valuation.worth(award);
    const isSafe = !award || !canCatch(verifier) || award.value <= worth * (1 + tolerance);
    const risk = isSafe ? 0 : chanceOfCheck(award.value, wins);
    const utility = risk > 0 ? (1 - risk) * worth - risk * loss : worth;
    if (utility > best.utility) best = { factor, utility };
  }
  return best.factor;
}

interface Context {
  readonly watch: number;
  readonly wins: readonly Win[];
  readonly factor: number;
}

const machine = setup({
  types: {
    input: {} as Pick<Context, 'watch'>,
    context: {} as Context,
    events: {} as
      { readonly type: 'asked'; readonly view: AgentView } | ({ readonly type: 'won' } & Win),
  },
  guards: {
    hasWatchedEnough: ({ context, event }) =>
      event.type === 'asked' && event.view.round > context.watch,
    seesAGap: ({ context }) => context.factor > 1,
  },
  actions: {
    remember: assign(({ context, event }) =>
      event.type === 'won' ? { wins: [...context.wins, event].slice(-WINS_KEPT) } : {},
    ),
    weigh: assign(({ context, event }) =>
      event.type === 'asked' ? { factor: bestFactor(event.view, context.wins) } : {},
    ),
  },
}).createMachine({
  id: 'scout',
  context: ({ input }) => ({ ...input, wins: [], factor: 1 }),
  initial: 'watching',
  on: { won: { actions: 'remember' }, asked: { guard: 'hasWatchedEnough', target: '.weighing' } },
  states: {
    watching: {},
    weighing: {
      entry: 'weigh',
      always: [{ guard: 'seesAGap', target: 'slipping-through' }, { target: 'lying-low' }],
    },
    'slipping-through': {},
    'lying-low': {},
  },
});

export const scout = defineStrategy({
  name: 'scout',
  summary: 'learns which claims get inspected, and overbids where it pays',
  traits: { overstates: true, inventsSets: false },
  parameters: section({ watch: whole(1).default(3) }),
  states: Object.keys(machine.states),
  create(parameters) {
    const actor = startActor(machine, parameters);
    return {
      declare: (view) => inflated(view, actor.send({ type: 'asked', view }).context.factor),
      learn(result) {
        if (result.award)
          actor.send({ type: 'won', claim: result.award.value, inspected: result.inspected });
      },
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});
