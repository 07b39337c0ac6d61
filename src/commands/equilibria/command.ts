import { MARKET, defineCommand, type CommandOutput } from '../../cli/command.js';
import { flag, flagsFor, gameFlags, type GameFlags } from '../../cli/flags.js';
import { oneRule, openMarket, refuseFlags } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { EXIT, deliver, deliverIf, note, warn } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { countedProgress, showProgress } from '../../cli/progress.js';
import type { Dynamics } from '../../equilibria/dynamics.js';
import type { Profile } from '../../equilibria/profile.js';
import { drawnTypesOf } from '../../market/scenario/family.js';
import { InputError } from '../../market/validation/errors.js';
import { whole } from '../../market/validation/fields.js';
import { scenarioText } from '../../report/market.js';
import { drawnTypesText } from '../../report/rounds.js';
import { counted } from '../../report/text.js';
import { findEquilibria, scenarioOfProfile } from './equilibria.js';
import { TOO_MANY_BRANCHES, expulsionText, nfgText, refuseUnwritable } from './nfg.js';
import { EQUILIBRIA, planEquilibria, type EquilibriaOptions } from './plan.js';
import { equilibriaView } from './view.js';

interface Flags extends GameFlags, EquilibriaOptions {
  readonly nfg?: string;
  readonly save?: string;
  readonly outcome?: number;
}

function showTurn({ turns, moves, liesTried }: Dynamics): void {
  showProgress(
    () =>
      `${counted(turns, 'turn')} · ${counted(moves.length, 'move')} · ${counted(liesTried, 'lie')}`,
  );
}

/** The worst equilibrium, unless the user picks an outcome. */
function profileToSave(profiles: readonly Profile[], outcome?: number): Profile | undefined {
  if (outcome !== undefined && profiles.length > 0 && outcome > profiles.length)
    throw new InputError(
      `--outcome ${outcome}: only ${counted(profiles.length, 'outcome was', 'outcomes were')} found`,
    );
  return profiles[(outcome ?? profiles.length) - 1];
}

async function work(file: string, flags: Flags): Promise<CommandOutput> {
  const { nfg, save } = flags;
  if (save === undefined) refuseFlags(flags, ['outcome'], 'goes with --save');
  if (nfg !== undefined)
    refuseFlags(flags, ['dynamics'], 'cannot go with --nfg, which needs the whole game');
  if (nfg === '-' && save === '-') throw new InputError('--nfg and --save cannot share stdout');
  const isPiped = nfg === '-' || save === '-';
  if (isPiped) refuseFlags(flags, ['json'], 'cannot share stdout with --nfg - or --save -');

  const market = await openMarket(file, flags);
  const drawn = drawnTypesText(drawnTypesOf(market));
  if (drawn) warn(drawn);
  const plan = planEquilibria(market, await oneRule(flags, market, file), flags);
  if (plan.market.scores)
    refuseFlags(flags, ['grid'], 'does not apply to rankings, which --scores values');
  if (nfg !== undefined) refuseUnwritable(plan);

  const { result, equilibria, form } = await findEquilibria(plan, {
    signal: windDownSignal(),
    onProfiles: countedProgress('profile'),
    onTurn: showTurn,
  });
  const isInterrupted = result.method === 'dynamics' && result.stoppedBy === 'interrupt';
  return {
    document: result,
    view: !isPiped && equilibriaView(result),
    save() {
      const profile = save === undefined ? undefined : profileToSave(equilibria, flags.outcome);
      deliverIf(
        save,
        profile && ((to) => scenarioText(scenarioOfProfile(plan, profile), to)),
        'no equilibrium was found',
      );
      if (nfg === undefined || isInterrupted) return;
      if (!form) throw new InputError(TOO_MANY_BRANCHES);
      deliver(nfgText(plan, form), nfg);
      const expulsion = expulsionText(plan);
      if (expulsion) note(expulsion);
    },
    status: isInterrupted ? EXIT.interrupted : EXIT.fine,
  };
}

export const equilibriaCommand = defineCommand({
  argument: MARKET,
  settings: [
    flagsFor(EQUILIBRIA),
    outputFlag('--nfg <file>', 'write the game for Gambit', ['.nfg']),
    outputFlag('--save <file>', 'write an equilibrium as a scenario', ['.yaml', '.json']),
    flag('--outcome <n>', 'which outcome to save (default: the worst)', whole(1)),
    gameFlags(),
  ],
  work,
});
