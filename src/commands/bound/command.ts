import { Argument } from 'commander';
import { defineCommand, type CommandOutput } from '../../cli/command.js';
import { flag, marketFlags, type MarketFlags } from '../../cli/flags.js';
import { openMarket } from '../../cli/inputs.js';
import { showProgress } from '../../cli/progress.js';
import { settingsOf } from '../../formats/settings.js';
import { familyOf } from '../../market/scenario/family.js';
import { choice } from '../../market/validation/fields.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header } from '../../report/documents/parts.js';
import { boundOf } from '../../theory/bound/bound.js';
import { RULE_CLASSES, type RuleClass } from '../../theory/bound/profiles.js';
import { boundResult, boundView } from './view.js';

async function bound(
  file: string,
  flags: MarketFlags & { class: RuleClass },
): Promise<CommandOutput> {
  const scenario = await openMarket(file, flags);
  showProgress(`solving for the best ${flags.class} rule`);
  await loadSolver();
  const result = boundResult(
    interruptibly(() => boundOf(familyOf(scenario), flags.class, scenario.verifier)),
    flags.class,
  );
  const settings = { ...settingsOf(scenario), mechanism: undefined, class: flags.class };
  const note = result.lowerBound ? 'the ratio is a lower bound' : undefined;
  return {
    document: { ...header('bound'), settings, ...result, note },
    view: boundView(scenario, result),
  };
}

export const boundCommand = defineCommand({
  argument: new Argument('<market>', 'a scenario whose bidders have "types"'),
  settings: [
    flag('--class <class>', RULE_CLASSES.join(', '), choice('class', RULE_CLASSES)).default(
      'deterministic',
    ),
    marketFlags(),
  ],
  work: bound,
});
