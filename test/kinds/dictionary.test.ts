import { expect, it } from 'vitest';
import { generatedGame } from '../../src/commands/audit/generated.js';
import { scenarioToYaml } from '../../src/formats/scenario/write.js';
import { parseScenario } from '../../src/index.js';
import { drawWithDictionary } from '../../src/kinds/generation/dictionary.js';
import { DEFAULT_DOMAIN } from '../../src/kinds/generation/domain.js';
import { kindFor } from '../../src/kinds/registry.js';
import { Random } from '../../src/market/chance/random.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { scenarioOfDeviation } from '../../src/market/scenario/written.js';

const dictionary = { numbers: [0.25, 7, 19, 4999], words: ['a', 'lab-', '/', '12', ' x: #', 'g1'] };
const rule = { name: 'mine', allocate() {}, allocateSeveral() {}, supports: { groups: true } };

// A witness in a market that no file could state would be no witness.
it.each([
  {},
  { knowledge: 'known' },
  { declarations: 'rankings' },
  { kind: 'matching' },
  { kind: 'quantities' },
  { kind: 'quantities', knowledge: 'known' },
  { kind: 'courses' },
  { kind: 'courses', declarations: 'rankings' },
  { scale: [1, 2, 3] },
])('draws only markets that a scenario can hold, under %j', async (options) => {
  const { rules, domain } = generatedGame(rule, options, DEFAULT_DOMAIN);
  const random = new Random('dictionary');
  for (let left = 20; left > 0; left--) {
    const { market } = drawWithDictionary(kindFor(domain), { dictionary, domain, random });
    const text = scenarioToYaml(
      scenarioOfDeviation({ market, members: [], draws: [] }, rules, 'drawn'),
    );
    const { supply, bidderNames, goodNames, bids } = marketOf(await parseScenario(text));
    expect({ supply, bidderNames, goodNames, bids }).toEqual({
      supply: market.supply,
      bidderNames: market.bidderNames,
      goodNames: market.goodNames,
      bids: market.bids,
    });
  }
});
