// From a solved or played game to its report, with names in place of indices.
import { welfareOf, type CheckedOutcome } from '../../equilibria/checked-outcomes.js';
import type {
  GameConclusion,
  GameSetup,
  PlayedGame,
  SolvedGame,
} from '../../equilibria/conclusion.js';
import { rulesSettings, settingsOf } from '../../formats/settings.js';
import { kindOf } from '../../kinds/registry.js';
import { ratioOf, type Market } from '../../market/model/auction.js';
import { compareBestFirst, sameBids } from '../../market/model/bids.js';
import { namedBid, namedBids } from '../../market/validation/named-bids.js';
import { gridSets, header } from '../../report/documents/parts.js';
import type { DynamicsResult, EquilibriaResult, ExhaustiveResult, NamedAward } from './document.js';

type Common = 'version' | 'command' | 'settings' | 'grid' | 'seconds';

function awardsIn({ shares }: CheckedOutcome, bidder: number, market: Market): NamedAward[] {
  return shares
    .flatMap(({ award, worth, ...odds }) =>
      award ? { award: { ...award, value: worth }, odds } : [],
    )
    .sort((a, b) => compareBestFirst(a.award, b.award))
    .map(({ award, odds }) => ({
      bidder: market.bidderNames[bidder]!,
      ...namedBid(award, market.goodNames),
      ...odds,
    }));
}

function exhaustiveReport(game: SolvedGame, market: Market): Omit<ExhaustiveResult, Common> {
  const { form, outcomes, optimum } = game;
  const { bidderNames, goodNames, bids: types } = market;
  const priceOf = (outcome?: { welfare: number }): number | null =>
    outcome ? ratioOf(optimum, outcome.welfare) : null;
  return {
    method: 'exhaustive',
    profiles: form.profiles,
    equilibria: outcomes.reduce((total, { count }) => total + count, 0),
    truthIsEquilibrium: game.includeTruth,
    optimum,
    truthfulWelfare: welfareOf(form.outcomes[form.table[0]!]!),
    priceOfAnarchy: priceOf(outcomes.at(-1)),
    priceOfStability: priceOf(outcomes[0]),
    bidders: bidderNames.map((name, at) => ({
      name,
      type: namedBids(types[at]!, goodNames),
      choices: form.choices[at]!.length,
    })),
    outcomes: outcomes.map(({ welfare, count, checked, example }) => ({
      welfare,
      count,
      awards: checked.flatMap((outcomeChecked, at) => awardsIn(outcomeChecked, at, market)),
      example: example.map((declared, at) => ({
        bidder: bidderNames[at]!,
        declared: namedBids(declared, goodNames),
        lied: !sameBids(declared, types[at]!),
        risk: checked[at]!.risk,
      })),
    })),
  };
}

export function dynamicsReport(game: PlayedGame, market: Market): Omit<DynamicsResult, Common> {
  const { reason, stoppedBy, profile, changes, turns, liesTried, liesPerTurn, cycleLength } = game;
  const { bidderNames, goodNames, bids: types } = market;
  const bidders = changes.bidders.map(({ truthful, strategic, utility, change }, at) => ({
    name: bidderNames[at]!,
    type: namedBids(types[at]!, goodNames),
    declared: namedBids(profile[at]!, goodNames),
    lied: !sameBids(profile[at]!, types[at]!),
    awards: awardsIn(strategic, at, market),
    truthfulAwards: awardsIn(truthful, at, market),
    utility,
    truthfulUtility: truthful.kept,
    change,
  }));
  return {
    method: 'dynamics',
    reason,
    converged: stoppedBy === 'equilibrium',
    stoppedBy,
    certain: game.isCertain,
    welfare: welfareOf(changes.bidders.map(({ strategic }) => strategic)),
    truthfulWelfare: welfareOf(changes.bidders.map(({ truthful }) => truthful)),
    liars: bidders.filter(({ lied }) => lied).length,
    samples: changes.samples,
    welfareChange: changes.welfareChange,
    turns,
    liesTried,
    liesPerTurn,
    cycleLength,
    bidders,
    moves: game.moves.map(({ bidder, declared, welfare }) => ({
      bidder: bidderNames[bidder]!,
      declared: namedBids(declared, goodNames),
      welfare,
    })),
  };
}

export function equilibriaReport(setup: GameSetup, game: GameConclusion): EquilibriaResult {
  const { market, grid, maxProfiles, budget, time } = setup;
  const scenario = { ...setup.scenario, notion: 'expectation' as const };
  return {
    ...header('equilibria'),
    settings: {
      ...rulesSettings(scenario),
      ...settingsOf(scenario, market),
      market: scenario.name,
      grid,
      maxProfiles,
      ...(game.method === 'dynamics' && { budget, time }),
    },
    grid: {
      sets: gridSets(scenario, market.supply.length, kindOf(market).name),
      values: grid,
      maxBids: market.maxBids,
    },
    ...(game.method === 'exhaustive'
      ? exhaustiveReport(game, market)
      : dynamicsReport(game, market)),
    seconds: game.seconds,
  };
}
