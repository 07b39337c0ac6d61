import { describe, expect, it } from 'vitest';
import { merge, noFindings } from '../../src/audit/findings.js';
import { runShard, searchOf } from '../../src/audit/plan.js';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { conclude } from '../../src/commands/audit/conclude.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { auditText } from '../../src/commands/audit/view.js';
import { audit, loadMechanism, parseScenario } from '../../src/index.js';
import { freeBids } from '../../src/kinds/free-bids.js';
import { DEFAULT_DOMAIN } from '../../src/kinds/generation/domain.js';
import { kindFor, kindOf } from '../../src/kinds/registry.js';
import { Random } from '../../src/market/chance/random.js';
import { range } from '../../src/market/model/bids.js';
import { DEFAULT_VERIFIER } from '../../src/market/scenario/scenario.js';
import { greedy } from '../../src/mechanisms/rules/greedy.js';
import { market, scenario } from '../support/markets.js';

describe('generated markets', () => {
  const draw = (domain) =>
    range(2000).map(
      (seed) =>
        kindFor(domain).drawMarket({ domain, reach: 1, mayRepeat: false, random: new Random(seed) })
          .market,
    );
  const valuesOf = ({ bids }) => bids.flat().map(({ value }) => value);

  it('reach into the corners', () => {
    const markets = draw(DEFAULT_DOMAIN);
    const gaps = markets.flatMap((each) =>
      valuesOf(each)
        .sort((a, b) => a - b)
        .map((value, at, all) => (all[at + 1] - value) / value),
    );
    expect(new Set(markets.map(({ bids }) => bids.length)).size).toBe(12);
    expect(markets.some(({ supply }) => new Set(supply).size > 1)).toBe(true);
    expect(
      [(gap) => gap === 0, (gap) => gap > 0 && gap < 1e-12, (gap) => gap > 1e9].map((kind) =>
        gaps.some(kind),
      ),
    ).toEqual([true, true, true]);
  });

  it('keep to a narrowed domain, and so does the witness', async () => {
    const narrow = {
      bidders: [3, 4],
      goods: [3, 3],
      supply: [2, 2],
      maxBids: 2,
      maxSetSize: 2,
      values: [50, 60],
    };
    const fits = (supply, types) =>
      [3, 4].includes(types.length) &&
      supply.join() === '2,2,2' &&
      types.every(
        (type) =>
          type.length <= 2 &&
          type.every(({ goods, value }) => goods.length <= 2 && value >= 50 && value <= 60),
      );
    expect(
      draw({ ...DEFAULT_DOMAIN, ...narrow }).every(({ supply, bids }) => fits(supply, bids)),
    ).toBe(true);
    const { goods, bidders } = (await audit(await loadMechanism('optimal'), narrow)).witness
      .scenario;
    expect(
      fits(
        Object.values(goods),
        bidders.map(({ bids }) => bids),
      ),
    ).toBe(true);
  });
});

describe('liesTried', () => {
  const scopes = {
    'generated markets': { domain: DEFAULT_DOMAIN },
    'a market of bids': { market: market([1, 1, 1], ['ab:9 c:4', 'b:10']), pinned: [] },
    'a market of rankings': {
      market: market(Array(20).fill(1), ['a:3 b:2 c:1', 'b:3 a:2'], { scores: [3, 2, 1] }),
      pinned: [],
    },
  };

  it.each(Object.entries(scopes))(
    'counts only distinct declarations that were run, in %s',
    (_, scope) => {
      const plan = {
        scope,
        verifier: DEFAULT_VERIFIER,
        notion: 'universal',
        seed: 1,
        budget: 12_000,
        countsRuns: false,
      };
      const seen = new Set();
      const allocate = (auction, coins) => (
        seen.add(JSON.stringify(auction)),
        greedy.allocate(auction, coins)
      );
      const lies = range(searchOf(plan).shardCount).reduce(
        (total, shard) => total + runShard(plan, shard, { allocate }).liesTried,
        0,
      );
      expect(lies).toBeLessThan(seen.size);
      expect(lies).toBeLessThanOrEqual(12_000);
      expect(lies).toBeGreaterThan(9000);
    },
  );
});

describe('in the user’s own market', () => {
  it('lists every bidder who can gain, and leaves the market as it is', async () => {
    const game = scenario([1, 1, 1, 1], ['a:10 b:4', 'a:8', 'c:20 d:5', 'c:16']);
    const { bidders, witness } = await audit(await loadMechanism('optimal'), {
      market: game,
      budget: 400,
    });
    expect(bidders.map(({ gain, liesTried }) => [gain, liesTried])).toEqual([
      [6, expect.closeTo(200, -1)],
      [0, 0],
      [15, expect.closeTo(200, -1)],
      [0, 0],
    ]);
    expect(witness).toMatchObject({
      bidder: 'p3',
      lie: [{ goods: ['c'], value: 20 }],
      restsOnTie: false,
    });
    expect(witness.scenario.bidders).toHaveLength(4);
  });

  it('hears every bidder before it spends long on one', () => {
    const scope = { market: market([1, 1, 1], ['ab:9 c:4', 'b:10 c:1']), pinned: [] };
    const plan = {
      scope,
      verifier: DEFAULT_VERIFIER,
      notion: 'universal',
      seed: 1,
      budget: 1e9,
      countsRuns: false,
    };
    const liesIn = (shard) => runShard(plan, shard, greedy).liesByBidder;
    expect(range(3).map(liesIn)).toEqual([{ 0: 16 }, { 1: 16 }, { 0: 2048 }]);
  });

  it('says when only the verifier stands in the way', async () => {
    const options = { market: scenario([1], ['a:6', 'a:10']), budget: 200 };
    expect((await audit(greedy, options)).liesDeterred).toBeGreaterThan(0);
    expect((await audit(await loadMechanism('serial-dictatorship'), options)).liesDeterred).toBe(0);
  });

  it('finds the least fine and the least inspection rate, at which the lie really stops paying', async () => {
    // 0.8 × 6 = 0.2 × fine at 24, and (1 − rate) × 6 = rate × 10 at 0.375.
    const options = {
      market: scenario([1], ['a:6', 'a:10']),
      budget: 200,
      inspect: 0.2,
      fine: 10,
      ban: 0,
    };
    const { deterrence, witness } = await audit(greedy, options);
    expect(
      [witness.gain, deterrence.leastFine, deterrence.leastInspect].map((figure) =>
        figure.toFixed(9),
      ),
    ).toEqual(['2.800000000', '24.000000000', '0.375000000']);
    const verdictAt = async (change) => (await audit(greedy, { ...options, ...change })).verdict;
    expect([await verdictAt({ fine: 24 }), await verdictAt({ inspect: 0.375 })]).toEqual([
      'none-found',
      'none-found',
    ]);
    expect([await verdictAt({ fine: 23.99 }), await verdictAt({ inspect: 0.374 })]).toEqual([
      'manipulable',
      'manipulable',
    ]);
  });

  it('says when a gain rests on a tie among more than 24 bids', async () => {
    const crowd = Array(24).fill('cd:1');
    const game = scenario([1, 1, 24, 24], ['a:8', 'a:10 b:2', ...crowd]);
    const { witness } = await audit(await loadMechanism('optimal'), {
      market: game,
      budget: 26 * 6,
    });
    expect(witness).toMatchObject({ bidder: 'p2', restsOnTie: true });
  });
});

describe('the exhaustive audit', () => {
  it('numbers every declaration once', () => {
    // 7 sets and 2 values: 7·2 + 21·4 + 35·8.
    const grid = freeBids.declarations({ goodCount: 3, maxBids: 3 }, [1, 2]);
    expect(new Set(range(grid.size).map((index) => JSON.stringify(grid.at(index)))).size).toBe(378);
    expect(grid.size).toBe(378);
    // 4 + 4·3 rankings.
    const rankings = kindOf({ goodCount: 4, maxBids: 2, scores: [2, 1] }).declarations(
      { goodCount: 4, maxBids: 2, scores: [2, 1] },
      [],
    );
    expect(
      new Set(range(rankings.size).map((index) => JSON.stringify(rankings.at(index)))).size,
    ).toBe(16);
  });

  it('exhausts a grid and all its coin branches', async () => {
    // Each bidder has 3·2 + 3·4 declarations, one of them the truth.
    const result = await audit(await loadMechanism('rounding'), {
      market: scenario([1, 1], ['a:2 b:1', 'ab:2']),
      grid: [1, 2],
    });
    expect(result).toMatchObject({
      verdict: 'none-in-grid',
      liesTried: 34,
      grid: { values: [1, 2], allCoinBranches: true },
    });
  });

  it('covers all small markets when there is no market', async () => {
    expect((await audit(greedy, { exhaustive: true, grid: [1, 2] })).verdict).toBe('none-in-grid');
    expect((await audit(await loadMechanism('optimal'), { exhaustive: true })).verdict).toBe(
      'manipulable',
    );
  });

  it('does not claim a grid whose coins it could only sample', async () => {
    const rule = {
      name: 'continuous',
      allocate: (auction, coins) => (coins.uniform('u'), greedy.allocate(auction, coins)),
    };
    expect((await audit(rule, { market: scenario([1], ['a:2']), exhaustive: true })).verdict).toBe(
      'none-found',
    );
  });

  it('refuses a grid that is too large, with its count', async () => {
    // 2 bidders, each with 1023·10 + C(1023, 2)·100 declarations.
    const game = scenario(Array(10).fill(1), ['a:1 b:2', 'c:1']);
    await expect(
      audit(greedy, { market: game, grid: range(10).map((at) => at + 1) }),
    ).rejects.toThrow('104,571,060');
  });
});

describe('a verdict says no more than is known', () => {
  // Immediate acceptance after one lottery, which no enumeration can follow.
  const bostonLottery = {
    name: 'boston-lottery',
    allocate({ supply, bids }, coins) {
      const order = range(bids.length).sort(
        (a, b) => coins.uniform(`${a}`) - coins.uniform(`${b}`),
      );
      const [stock, awards] = [[...supply], bids.map(() => null)];
      for (const round of range(3)) {
        for (const bidder of order) {
          const good = bids[bidder][round]?.goods[0];
          if (awards[bidder] === null && stock[good]-- > 0) awards[bidder] = round;
        }
      }
      return awards;
    },
  };

  it('finds every sampled gain on a default budget', async () => {
    // Each of five rivals for a has a fifth of 3. With b first she has half of 2.
    const lists = [...range(5).map(() => '[a, b]'), '[b]'];
    const bidders = lists.map((list, at) => `{name: p${at}, ranking: ${list}}`);
    const market = await parseScenario(`{goods: [a, b], scores: [3, 2], bidders: [${bidders}]}`);
    const result = await audit(bostonLottery, { market, notion: 'expectation' });
    expect(result.bidders.map(({ gain }) => Math.round(gain / 0.4))).toEqual([1, 1, 1, 1, 1, 0]);
    expect(result.coverage).toEqual({ open: 5, tried: 5 });
  });

  it('keeps shares within a factor of two wherever a search is cut short', async () => {
    const game = scenario([1, 1, 1], ['ab:9 c:4', 'b:10 c:1', 'a:3']);
    const { plan } = prepareAudit({ mechanism: greedy }, { market: game, time: 1 });
    const lies = [0, 0, 0];
    for (const shard of range(24)) {
      lies[shard % 3] += runShard(plan, shard, greedy).liesTried;
      if (shard >= 2) expect(Math.max(...lies)).toBeLessThanOrEqual(2 * Math.min(...lies));
    }
  });

  it('says in its first sentence that it rests on the verifier', () => {
    const opening = (rule, options) =>
      auditText(runAuditNow(prepareAudit({ mechanism: rule }, { budget: 50, ...options })))
        .replace(/\s+/g, ' ')
        .split('. ')[0];
    expect(opening(greedy, {})).toMatch(/^None found.*provided that you can inspect/);
    expect(opening(greedy, { declarations: 'rankings', inspect: 1 })).toMatch(
      /^None found.*provided that you can inspect preferences/,
    );
    expect(opening(greedy, { declarations: 'rankings', budget: 500 })).toMatch(
      /^Manipulable.*verifier none/,
    );
  });

  it('spends less on shrinking in a large market than on the search', () => {
    const game = scenario(
      [100],
      range(500).map((at) => `a:${at + 1.2345}`),
    );
    let runs = 0;
    const counting = {
      name: 'counting',
      allocate: (auction, coins) => (runs++, greedy.allocate(auction, coins)),
    };
    const prepared = prepareAudit(
      { mechanism: counting },
      { market: game, verifier: 'none', budget: 1000 },
    );
    const findings = noFindings();
    for (const shard of range(searchOf(prepared.plan).shardCount))
      merge(findings, runShard(prepared.plan, shard, counting));
    const searching = runs;
    expect(conclude(prepared, { findings, seconds: 0 }).convictions).toHaveLength(400);
    expect(runs - searching).toBeLessThan(searching);
  });
});
