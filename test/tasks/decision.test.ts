import { beforeAll, describe, expect, it } from 'vitest';
import { peopleRows } from '../../src/commands/allocate/sheets.js';
import { allocationView } from '../../src/commands/allocate/view.js';
import { comparisonCsv } from '../../src/commands/compare/csv.js';
import { compareWithAudits } from '../../src/commands/compare/decision/decision.js';
import { comparisonDocument } from '../../src/commands/compare/document.js';
import { compareOn } from '../../src/commands/compare/market.js';
import { chartFor, pageFor } from '../../src/commands/report/page.js';
import { toCsv } from '../../src/formats/table/cells.js';
import { allocate, loadMechanism, loadScenario, parseScenario } from '../../src/index.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { guarded } from '../../src/plugins/rule.js';
import { textOf } from '../../src/report/terminal.js';
import { bluffbox, folderWith } from '../support/cli.js';
import { comparisonText } from '../support/text.js';

// Ergin and Sönmez's market: boston gives bobby his third choice, and his second if he lists it first.
const SCHOOLS = `
goods: [a, b, c]
priorities: [anna, bobby, cyril]
bidders:
  - {name: anna, ranking: [a, b, c]}
  - {name: bobby, ranking: [a, b, c]}
  - {name: cyril, ranking: [b, a, c]}
`;

beforeAll(loadSolver);

describe('allocate', () => {
  it('gives the rank profile and justified envy', async () => {
    const scenario = await parseScenario(SCHOOLS);
    expect(await allocate(scenario, { mechanism: await loadMechanism('boston') })).toMatchObject({
      rankProfile: [2, 0, 1],
      justifiedEnvy: 1,
      envy: [{ bidder: 'bobby', good: 'b', holder: 'cyril' }],
      unplaced: [],
      sparePlaces: 0,
    });
  });

  it('counts a spare place only where the group has room, and writes a row for the unplaced', async () => {
    const scenario = await loadScenario('supervisors-limit');
    const result = await allocate(scenario);
    expect(result).toMatchObject({ rankProfile: [1, 2, 0], unplaced: ['di'], spare: [] });
    expect(textOf(allocationView(scenario, result))).toContain(
      'Unplaced: di.\nSpare places: none.',
    );
    expect(toCsv(peopleRows(scenario, result)).split('\n')).toEqual([
      'bidder,goods,value,rank,group',
      'ana,maps,2,2,',
      'bo,kilns,3,1,dr-potter',
      'cy,glazes,2,2,dr-potter',
      'di,,,,',
      '',
    ]);
    const roomy = {
      ...scenario,
      supply: [5, 5, 1, 0],
      groups: [{ ...scenario.groups[0], capacity: 5 }],
    };
    expect(await allocate(roomy)).toMatchObject({
      sparePlaces: 2,
      spare: [
        { good: 'kilns', places: 2 },
        { good: 'glazes', places: 2 },
      ],
    });
  });

  it('gives stated chances exactly, however many ways the coins can fall', async () => {
    const bidders = Array.from({ length: 40 }, (_, at) => ({
      name: `s${at}`,
      ranking: ['a', 'b'],
    }));
    const scenario = await parseScenario(JSON.stringify({ goods: { a: 10, b: 20 }, bidders }));
    const result = await allocate(scenario, {
      mechanism: await loadMechanism('probabilistic-serial'),
    });
    expect(result.expectedWelfare).toEqual({ value: 40, exact: true });
    expect(result.lottery.slice(0, 2)).toMatchObject([
      { bidder: 's0', goods: ['a'], chance: 0.25 },
      { bidder: 's0', goods: ['b'], chance: 0.5 },
    ]);
    expect(result.rankProfile).toEqual([10, 20]);
  });
});

describe('the decision table', () => {
  const documentOf = (market) =>
    comparisonDocument.parse({
      version: 1,
      command: 'compare',
      settings: { version: '0' },
      markets: [market],
    });
  let table;
  const row = (name) => table.markets[0].mechanisms.find((each) => each.name === name);

  beforeAll(async () => {
    const names = [
      'greedy',
      'rounding',
      'deferred-acceptance',
      'random-serial-dictatorship',
      'boston',
    ];
    const mechanisms = await Promise.all(names.map(loadMechanism));
    const rules = mechanisms.map((mechanism) => ({ mechanism }));
    const options = { named: mechanisms.slice(-1), budget: 60 };
    table = documentOf(
      (await compareWithAudits('f', await parseScenario(SCHOOLS), rules, options)).market,
    );
  });

  it('sets each rule against the first that was named', () => {
    expect(table.markets[0].mechanisms[0]).toMatchObject({
      name: 'boston',
      gainers: 1,
      audit: { largestGain: 1, example: { bidder: 'bobby' } },
      rankProfile: [2, 0, 1],
      justifiedEnvy: 1,
    });
    expect(row('deferred-acceptance')).toMatchObject({
      gainers: 0,
      justifiedEnvy: 0,
      betterOff: 1,
      worseOff: 1,
    });
    // Over the six orders: anna and bobby expect 13/6 each, and cyril 7/3.
    expect(row('random-serial-dictatorship')).toMatchObject({
      expectedWelfare: { value: expect.closeTo(20 / 3, 9), exact: true },
      audit: { notion: 'expectation' },
      betterOff: 1,
      worseOff: 2,
      ignoresPriorities: true,
    });
  });

  it('gives the welfare after strategic play', () => {
    // Bobby takes b from cyril, which is the stable matching: 3 + 2 + 1.
    expect(row('boston')).toMatchObject({
      expectedWelfare: { value: 7 },
      strategic: { welfare: 6, liars: 1, converged: true },
    });
    expect(row('deferred-acceptance').strategic).toMatchObject({ welfare: 6, liars: 0 });
    expect(comparisonText(table)).toMatch(/if gamed\nboston +7 .* 6\n/);
  });

  it('folds rules away in the text, and keeps them in the CSV', () => {
    const text = comparisonText(table);
    expect(text).toContain('boston can be gamed: at least 1 of the 3 applicants');
    expect(text).toMatch(/^deferred-acceptance +6 +3 +1 +1 +1 +0 +none found/m);
    expect(text).not.toMatch(/^(rounding|greedy) +\d/m);
    expect(text.replaceAll('\n', ' ')).toMatch(/or fewer: rounding\..*greedy \(as boston\)/);
    expect(comparisonCsv(table)).toMatch(/^f,rounding,/m);
  });

  it('makes a page without notation, and without anybody’s list unless asked', async () => {
    const page = await pageFor(table);
    expect(/<p class="finding alarm">(.*?):/.exec(page)[1]).toBe('boston can be gamed');
    expect(page).not.toMatch(/μ|notion|anna|bobby|cyril|\d\.\d{4}[^"]*<\/td>/);
    expect(await pageFor(table, { showLists: true })).toMatch(/bobby<\/td><td>a &#62; b &#62; c/);
    expect(await chartFor(table)).toMatch(/^<svg xmlns=.*no place.*<\/svg>\n$/s);
  });

  const withRow = (name, change) => {
    const changed = structuredClone(table);
    for (const row of changed.markets[0].mechanisms) if (row.name === name) change(row);
    return changed;
  };

  it('charts those who are filled in, and clears no rule that was hardly searched', async () => {
    const chart = await chartFor(
      withRow('deferred-acceptance', (row) => {
        row.rankProfile = [1, 1, 0];
        row.audit.verdict = 'inconclusive';
      }),
    );
    expect(chart).toContain('not on her list');
    expect(chart).toContain('too few tried');
  });

  it('does not offer a rule that only the scores protect, while there is another', async () => {
    const exposed = withRow('random-serial-dictatorship', (row) => {
      row.audit.gainersForOtherUtilities = 2;
    });
    for (const row of exposed.markets[0].mechanisms) row.safeInTheory = false;
    expect(await pageFor(exposed)).toContain('was found under deferred-acceptance, which is not');
  });

  it('tells a user’s rule from a built-in one of the same name', async () => {
    const [boston, da] = await Promise.all(['boston', 'deferred-acceptance'].map(loadMechanism));
    const own = guarded({ name: 'boston', allocate: da.allocate });
    const rules = [boston, own].map((mechanism) => ({ mechanism }));
    const { market } = await compareWithAudits('f', await parseScenario(SCHOOLS), rules, {
      named: [own],
      budget: 60,
    });
    expect(
      market.mechanisms.map(({ name, gainers, safeInTheory }) => [name, gainers, safeInTheory]),
    ).toEqual([
      ['boston (yours)', 0, false],
      ['boston', 1, false],
    ]);
  });

  it('is what the plain comparison points to where nobody is checked', async () => {
    const compared = compareOn(
      'f',
      await parseScenario(SCHOOLS),
      [await loadMechanism('optimal')],
      1,
    );
    expect(comparisonText(documentOf(compared)).replaceAll('\n', ' ')).toMatch(
      /only if everybody tells the truth.*compare --audit.*priorities play no part in optimal/,
    );
  });
});

it('the command sets a process against every rule that suits the market, and notes the rest', () => {
  const cwd = folderWith({
    'schools.yaml': `${SCHOOLS}groups: [{name: g, goods: [a, b], capacity: 2}]`,
  });
  const rule = `python3 ${new URL('../../examples/school.py', import.meta.url).pathname}`;
  const { status, json } = bluffbox(
    ['compare', 'schools.yaml', '--audit', '--budget', '45', '--mechanism-command', rule, '--json'],
    { cwd },
  );
  const [{ mechanisms, skipped }] = json().markets;
  expect(status).toBe(0);
  expect(mechanisms[0]).toMatchObject({
    name: expect.stringContaining('school'),
    gainers: 1,
    rankProfile: [2, 0, 1],
  });
  expect(mechanisms.find(({ name }) => name === 'boston')).toMatchObject({
    gainers: 1,
    betterOff: 0,
    worseOff: 0,
  });
  expect(skipped).toContainEqual({
    name: 'top-trading-cycles',
    reason: expect.stringContaining('groups'),
  });
});
