// The settings that widen what counts as a lie.
import { GAINS } from '../../audit/payoffs.js';
import { MOST_FALSE_NAMES } from '../../audit/searches/joint/false-names.js';
import type { AuditPlan } from '../../audit/searches/search.js';
import { familyOf, profileCount } from '../../market/scenario/family.js';
import { RIVALS, type Prior } from '../../market/scenario/prior.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { choice, whole } from '../../market/validation/fields.js';
import { setting, type NOTION, type OptionsOf } from '../../tasks/setup/settings.js';

// Every part of a witness's coalition is judged, to show that it needs all its members.
const LARGEST_COALITION = 12;

export const WIDER = {
  rivals: setting(
    '--rivals <types|resampled>',
    'must a lie pay on average, for somebody who does not know the others’ bids?',
    choice('source of rivals', RIVALS),
  ),
  coalition: setting(
    '--coalition <n>',
    'let up to this many bidders lie together',
    whole(1, LARGEST_COALITION),
  ),
  gain: setting(
    '--gain <all|some>',
    'must all of a coalition gain (the default), or some while none loses?',
    choice('gain', GAINS),
  ),
  falseNames: setting(
    '--false-names <n>',
    'let a bidder use up to this many more names',
    whole(1, MOST_FALSE_NAMES),
  ),
};

type WiderOptions = OptionsOf<typeof WIDER> & OptionsOf<typeof NOTION>;

function priorOf(from: (typeof RIVALS)[number], scenario: Scenario | undefined): Prior {
  const refuse = (why: string): never => {
    throw new InputError(`--rivals ${from} ${why}`);
  };
  if (!scenario) return refuse('needs a market, from which the rivals are drawn');
  const { generator, knowledge } = scenario;
  if (knowledge === 'known' && (from === 'resampled' || generator))
    refuse('draws new sets for the rivals, so it cannot go with --knowledge known');
  if (from === 'resampled') return { from };
  if (generator) return { from: 'generator', generator };
  const family = familyOf(scenario);
  if (profileCount(family) === 1)
    refuse(
      'needs bidders with several "types", or a generator; this market suits --rivals resampled',
    );
  return { from, domains: family.domains };
}

/** The part of a plan that says which lies count. It is empty for one liar who knows everything. */
export function widerPlanOf(
  { rivals, coalition, gain, falseNames, notion }: WiderOptions,
  scenario: Scenario | undefined,
): Pick<AuditPlan, 'rivals' | 'coalition' | 'gain' | 'falseNames'> {
  const [one, other] = Object.entries({
    '--rivals': rivals,
    '--coalition': coalition,
    '--false-names': falseNames,
  })
    .filter(([, value]) => value !== undefined)
    .map(([flag]) => flag);
  if (other)
    throw new InputError(`${one} cannot go with ${other}; audit one kind of lie at a time`);
  if (gain && !coalition) throw new InputError('--gain needs --coalition');
  if (rivals && notion === 'universal')
    throw new InputError(
      '--rivals averages over rivals and coins, so it cannot go with --notion universal',
    );
  return {
    rivals: rivals && priorOf(rivals, scenario),
    coalition,
    gain: coalition === undefined ? undefined : (gain ?? 'all'),
    falseNames,
  };
}
