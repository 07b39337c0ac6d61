import { Argument } from 'commander';
import { defineCommand, type CommandOutput } from '../../cli/command.js';
import { flag, ruleFlags, type RuleFlags } from '../../cli/flags.js';
import { sourcesIn } from '../../cli/inputs.js';
import { showProgress } from '../../cli/progress.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { whole } from '../../market/validation/fields.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { openRule } from '../../plugins/open-rules.js';
import { interruptibly } from '../../plugins/watchdog.js';
import { header, stored } from '../../report/documents/parts.js';
import { DELTA, checkFamilySize, priorityFamilies } from '../../theory/priority-families.js';
import { priorityMechanisms, testPriority } from './priority.js';
import { priorityView } from './view.js';

async function priority(
  name: string,
  flags: RuleFlags & { goods: number },
): Promise<CommandOutput> {
  const family = priorityFamilies.find((each) => each.name === name)!;
  const { goods } = flags;
  checkFamilySize(family, goods);
  await loadSolver();
  const named = await Promise.all(sourcesIn(flags).map(openRule));
  const rules =
    named.length > 0 ? named.map(({ mechanism }) => mechanism) : priorityMechanisms(family);
  const bound = family.bound(goods);
  const instances = family.instances(goods);
  const mechanisms = interruptibly(() =>
    rules.map((mechanism) => {
      showProgress(`testing ${mechanism.name}`);
      return testPriority(mechanism, instances, bound);
    }),
  );
  const settings = { version: TOOL_VERSION, family: name, goods, delta: DELTA };
  const document = { ...header('priority'), settings, bound, mechanisms: mechanisms.map(stored) };
  return { document, view: priorityView(name, bound, mechanisms) };
}

export const priorityCommand = defineCommand({
  argument: new Argument('<family>', 'whose proof to follow').choices(
    priorityFamilies.map(({ name }) => name),
  ),
  settings: [
    flag(
      '--goods <n>',
      `d or m; at most ${priorityFamilies.map(({ name, maxSize }) => `${maxSize} for ${name}`).join(', ')}`,
      whole(1),
    ).default(4),
    ruleFlags(),
  ],
  work: priority,
});
