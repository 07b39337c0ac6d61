// Bluffbox as a library: play a scenario, then audit the rule that it was played under.
import { audit, loadMechanism, loadScenario, run } from 'bluffbox';

const scenario = await loadScenario('hiding-pays');

for (const name of ['greedy', 'optimal']) {
  const mechanism = await loadMechanism(name);
  const { totals } = await run(scenario, { mechanism });
  const { verdict, liesTried } = await audit(mechanism, { budget: 50_000 });
  const liars = totals.filter(({ lyingPaid }) => lyingPaid).map((total) => total.name);
  console.log(`${name}: lying paid for ${liars.join(', ') || 'nobody'}`);
  console.log(`  audit: ${verdict}, after ${liesTried} lies`);
}
