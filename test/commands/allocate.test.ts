import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { checkAllocation } from '../../src/commands/check/check.js';
import {
  allocate,
  appeal,
  check,
  loadMechanism,
  loadScenario,
  parseScenario,
} from '../../src/index.js';
import { Random } from '../../src/market/chance/random.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { bluffbox, folderWith } from '../support/cli.js';
import {
  allAllocations,
  demandingMarket,
  keepsTerms,
  leavesNobodyOut,
  placedIn,
  valueOf,
} from '../support/demands.js';

beforeAll(loadSolver);

describe('against brute force', () => {
  /** A tagged bidder would rather be at a good whose reserve is not filled. */
  const passesOver = (market, held) =>
    market.reserves?.some((own, good) =>
      own.some(({ tag, places }) => {
        const tagged = [...held.keys()].filter((at) => market.tags[at] === tag);
        const isAsked = tagged.some(
          (at) => valueOf(market, at, [good]) > valueOf(market, at, held[at]),
        );
        return isAsked && tagged.filter((at) => held[at].includes(good)).length < places;
      }),
    );
  const withReserves = ({ supply, bids, goodNames, bidderNames, scores }) => ({
    ...{ supply, bids, goodNames, bidderNames, scores, maxBids: 3 },
    tags: bids.map((_, at) => (at % 2 ? 'x' : null)),
    reserves: supply.map(() => [{ tag: 'x', places: 1 }]),
  });

  it.each([
    ['one good each', (seed) => demandingMarket(seed)],
    ['several each', (seed) => demandingMarket(seed, { several: true })],
    [
      'no minimums',
      (seed) => ({
        ...demandingMarket(seed),
        minimums: undefined,
        mayClose: undefined,
        wantsAtLeast: undefined,
        groups: undefined,
      }),
    ],
    ['reserves', (seed) => withReserves(demandingMarket(seed))],
  ])('couldPlace and improvable are exact with %s', (_, marketFor) => {
    const seen = new Set();
    for (let seed = 0; seed < 120; seed++) {
      const market = marketFor(seed);
      const all = allAllocations(market);
      const lawful = all.filter(
        (each) => !passesOver(market, each) && leavesNobodyOut(market, each),
      );
      if (lawful.length === 0) continue;
      const held = lawful[new Random(seed).below(lawful.length)];
      const gainsIn = (other) =>
        other.map((goods, at) => valueOf(market, at, goods) - valueOf(market, at, held[at]));
      const isBetter = (other) =>
        gainsIn(other).every((gain) => gain >= 0) && gainsIn(other).some(Boolean);
      const result = checkAllocation(market, held);
      expect(result, `${seed}`).toMatchObject({
        breaches: [],
        couldPlace: Math.max(...all.map((each) => placedIn(market, each))),
        improvable: lawful.some(isBetter),
      });
      seen.add(result.improvable);
      const after = held.map(
        (goods, at) =>
          result.exchanges
            .find(({ bidder }) => bidder === market.bidderNames[at])
            ?.to.map((name) => market.goodNames.indexOf(name)) ?? goods,
      );
      expect(keepsTerms(market, after) && leavesNobodyOut(market, after), `${seed}`).toBe(true);
      expect(isBetter(after)).toBe(result.improvable);
    }
    expect(seen.size).toBe(2);
  });
});

it('says that more could be placed, and tells who lost from who never answered', async () => {
  const scenario = await parseScenario(
    '{goods: [a, b, c], scores: [5, 1, 1], bidders: [{name: x, ranking: [a, b]}, {name: y, bids: [{goods: [a], value: 1}]}, {name: z, ranking: []}]}',
  );
  const under = async (name) => allocate(scenario, { mechanism: await loadMechanism(name) });
  expect(await under('optimal')).toMatchObject({
    unplaced: ['y', 'z'],
    unanswered: ['z'],
    placedAsListed: 1,
    couldPlace: 2,
    short: [{ good: 'b', awarded: 0 }, { good: 'c' }],
  });
  expect((await under('most-placed')).unplaced).toEqual(['z']);
});

const PAPERS = join(process.env.BLUFFBOX_DATA ?? '', 'preflib/00039-00000001.cat');

it.skipIf(!existsSync(PAPERS))(
  'gives each of 54 real papers three reviewers, at no cost in welfare',
  async () => {
    const mechanism = await loadMechanism('optimal');
    const loose = await allocate(await loadScenario(PAPERS, { supply: 3, wants: 6 }), {
      mechanism,
    });
    expect([loose.welfare, loose.short.filter(({ awarded }) => awarded === 0).length]).toEqual([
      231, 3,
    ]);
    const scenario = await loadScenario(PAPERS, {
      supply: 3,
      minimum: 3,
      wants: [5, 6],
      fill: true,
    });
    const { welfare, short, awards } = await allocate(scenario, { mechanism });
    expect([welfare, short]).toEqual([231, []]);
    awards.forEach(({ goods }, at) => {
      expect([5, 6]).toContain(goods.length);
      expect(
        goods.filter((name) => scenario.barred[at].includes(scenario.goodNames.indexOf(name))),
      ).toEqual([]);
    });
  },
);

describe('an appeal', () => {
  async function why(name, rule, text) {
    const scenario = await parseScenario(text);
    return (await appeal(scenario, name, { mechanism: await loadMechanism(rule) })).betterChoices;
  }
  const lists = (more = '') =>
    `bidders: [{name: ana, ranking: [a, b]${more}}, {name: bo, ranking: [a]}, {name: cy, ranking: [b]}, {name: di, ranking: [a]}]`;

  it.each([
    [
      'gives the final cut-off, and not whoever pushed her out',
      'deferred-acceptance',
      `{goods: [a, b], priorities: [di, bo, cy, ana], ${lists()}}`,
      [
        { reason: 'full', cutOff: { by: 'priority', last: 1, hers: 4 } },
        { cutOff: { last: 3, hers: 4 } },
      ],
    ],
    [
      'tells a round that came too late from a priority',
      'boston',
      `{goods: [a, b], priorities: [bo, ana, cy, di], ${lists()}}`,
      [{ cutOff: { last: 1, hers: 2 } }, { inEarlierRounds: true, cutOff: undefined }],
    ],
    [
      'names the group at its limit, and a bar',
      'deferred-acceptance',
      `{goods: {a: 3, b: 3}, groups: [{name: g, goods: [a, b], capacity: 2}], priorities: [di, bo, cy, ana], ${lists(', barred: [b]')}}`,
      [{ reason: 'group-full', group: 'g', cutOff: { last: 2, hers: 4 } }, { reason: 'barred' }],
    ],
    [
      'gives her ticket',
      'random-serial-dictatorship',
      `{goods: [a, b], lottery: by-name, coins: {ticket-ana: 0.8, ticket-bo: 0.2, ticket-cy: 0.1, ticket-di: 0.9}, ${lists()}}`,
      [{ cutOff: { by: 'ticket', last: 2, hers: 3 } }, { cutOff: { last: 1, hers: 3 } }],
    ],
    [
      'blames a minimum',
      'optimal',
      `{goods: [{name: a, supply: 3}, {name: b, supply: 2, min: 2}], ${lists()}}`,
      [{ reason: 'minimums' }],
    ],
    [
      'blames a minimum where she has several goods',
      'optimal',
      '{goods: [{name: a, supply: 2}, {name: b, min: 1}, {name: c, min: 1}], bidders: [{name: ana, wants: 2, ranking: [a, b, c]}]}',
      [{ reason: 'minimums' }],
    ],
    [
      'says that the group’s one place is her own',
      'serial-dictatorship',
      '{goods: [a, b], groups: [{name: g, goods: [a, b], capacity: 1}], bidders: [{name: ana, wants: 2, ranking: [a, b]}]}',
      [{ reason: 'group-full', hers: 1, setAside: 0 }],
    ],
    [
      'gives the priority that broke a tie in value',
      'greedy',
      `{goods: [a, b], priorities: [di, bo, cy, ana], order: by-priority, ${lists()}}`,
      [
        { cutOff: { by: 'priority', tiedOn: 'value', last: 1, hers: 4 } },
        { cutOff: { by: 'value' } },
      ],
    ],
    [
      'invents no cut-off',
      'most-placed',
      '{goods: [a, b], bidders: [{name: bo, ranking: [a]}, {name: ana, ranking: [a, b]}]}',
      [{ reason: 'full', cutOff: undefined }],
    ],
  ])('%s', async (_, rule, text, reasons) => {
    const found = await why('ana', rule, text);
    expect(found).toMatchObject(reasons);
    expect(JSON.stringify(found)).not.toMatch(/"(bo|cy|di)"/);
  });

  it('needs the seed of a lottery', () => {
    const { status, stderr } = bluffbox(
      ['allocate', '-', '-m', 'random-serial-dictatorship', '--why', 'ana'],
      { input: 'name,1st,2nd\nana,a,b\nbo,a,b' },
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(/needs the --seed/)]);
  });
});

describe('a result to send', () => {
  const STUDENTS =
    'ID,name,e-mail,class,1st choice,2nd choice\n007,Zoë,z@example.org,=1+1,a,b\n008,=Bo<b>,b@example.org,7B,a,b\n009,Cy,c@example.org,7B,a,\n';

  it.each(['xlsx', 'csv'])(
    'as .%s keeps her columns, replaces only itself, and keeps everybody in place',
    (ending) => {
      const cwd = folderWith({
        'students.csv': STUDENTS,
        'late.csv': STUDENTS.replace('\n', '\n001,Al,a@example.org,7A,b,a\n'),
      });
      const [file, run] = [
        `result.${ending}`,
        (...args) => bluffbox(['allocate', ...args], { cwd }),
      ];
      const write = () => run('students.csv', '-m', 'serial-dictatorship', '-o', file, '--json');
      const { awards } = write().json();
      const bytes = readFileSync(join(cwd, file));
      if (ending === 'csv') {
        expect(bytes.toString()).toMatch(
          /^\uFEFFbidder,ID,e-mail,class,goods,value,rank,status\nZoë,007,z@example.org,'=1\+1,a,2,1,placed\n/,
        );
      } else {
        const parts = Object.values(unzipSync(bytes))
          .map((part) => strFromU8(part))
          .join('');
        expect(parts).toMatch(/>007<.*>=1\+1</s);
        expect(parts).not.toContain('<f>');
      }
      expect(run('late.csv', '--fixed', file, '--json').json().awards).toMatchObject(
        awards.map(({ bidder, goods }) => ({ bidder, goods, fixed: true })),
      );
      expect(write().status).toBe(0);
      writeFileSync(join(cwd, file), STUDENTS);
      expect(write().stderr).toMatch(/--force/);
    },
  );

  it('keeps every one of several columns that share a header', () => {
    const cwd = folderWith({
      'notes.csv':
        'name,note,note,note,note,1st choice,2nd choice\nAnn,w,x,y,w,a,b\nBo,,p,q,r,b,a\n',
    });
    bluffbox(['allocate', 'notes.csv', '-o', 'result.csv'], { cwd });
    expect(readFileSync(join(cwd, 'result.csv'), 'utf8')).toMatch(
      /bidder,note,note \(2\),note \(3\),goods.*\nAnn,w,x,y,a.*\nBo,r,p,q,b/,
    );
  });

  it('as a page has every row, as text', () => {
    const many = Array.from(
      { length: 250 },
      (_, at) => `${at + 100},s${at},s${at}@example.org,7A,a,b\n`,
    ).join('');
    const cwd = folderWith({ 'students.csv': STUDENTS + many });
    bluffbox(['allocate', 'students.csv', '-o', 'result.html'], { cwd });
    const page = readFileSync(join(cwd, 'result.html'), 'utf8');
    expect(page).toContain('s249@example.org');
    expect(page).not.toContain('Bo<b>');
  });
});

it('check exits 1 on a breach, and finds the exchange', () => {
  const cwd = folderWith({
    'm.csv': 'name,1st,2nd\nana,a,b\nbo,b,a\ncy,c,',
    'swapped.csv': 'ana,b\nbo,a\ncy,c',
    'over.csv': 'ana,a\nana,b\ncy,a',
  });
  const check = (file) => bluffbox(['check', 'm.csv', '--allocation', file, '--json'], { cwd });
  const [swapped, over] = [check('swapped.csv'), check('over.csv')];
  expect([swapped.status, over.status]).toEqual([0, 1]);
  expect(swapped.json()).toMatchObject({
    rankProfile: [1, 2],
    improvable: true,
    exchanges: [
      { bidder: 'ana', to: ['a'] },
      { bidder: 'bo', to: ['b'] },
    ],
  });
  expect(over.json().breaches.map(({ term }) => term)).toEqual(['supply', 'wants', 'fill']);
});

it('the library checks awards by name, and a fixed place that was not given is an improvement', async () => {
  const scenario = await parseScenario(
    '{goods: [{name: a, min: 1}], bidders: [{name: ana, ranking: [a], fixed: a}]}',
  );
  expect(await check(scenario, [])).toMatchObject({
    breaches: [{ term: 'minimums' }, { term: 'fixed' }],
    exchanges: [{ bidder: 'ana', to: ['a'] }],
  });
  await expect(check(scenario, [{ bidder: 'anna', goods: ['a'] }])).rejects.toThrow(/"ana"/);
});

it('a minimum that only an unlisted place makes up does not raise couldPlace', async () => {
  const scenario = await parseScenario(
    '{goods: [{name: a, supply: 2, min: 2, mayClose: true}], bidders: [{name: ana, ranking: [a]}, {name: bo, ranking: []}]}',
  );
  const awards = ['ana', 'bo'].map((bidder) => ({ bidder, goods: ['a'] }));
  expect((await check(scenario, awards)).couldPlace).toBe(0);
});
