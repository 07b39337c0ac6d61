// What the user can do to her declaration.
import type { MarketKind } from '../../kinds/kind.js';
import { kindOf, legalise, objectionTo } from '../../kinds/registry.js';
import {
  MAX_VALUE,
  bestFirst,
  goodsFrom,
  sameBundle,
  sameGoods,
  worth,
  type Bid,
  type Bids,
  type Goods,
} from '../../market/model/bids.js';
import { MAX_UNITS, onGoods, unitsOf, valued, type Bundle } from '../../market/model/bundles.js';
import { revalued } from '../../market/model/edits.js';
import { quoted } from '../../market/validation/errors.js';
import { decimalFrom } from '../../market/validation/fields.js';
import { namedGoods } from '../../market/validation/named-bids.js';
import { counted, figure } from '../../report/text.js';
import { bestLie } from '../../tasks/play/advice.js';
import { alongside } from './changes.js';
import { clamped } from './dialog.js';
import type { Draft } from './seat.js';
import type { Session } from './session.js';

/** Lives for one key press. */
export class Editor {
  private readonly draft: Draft;
  private readonly chooses: MarketKind['chooses'];
  private readonly at: number;
  private readonly bid: Bid | undefined;

  constructor(private readonly session: Session) {
    if (!session.playback.paused) session.playback.pause();
    this.draft = session.draft();
    this.chooses = kindOf(this.draft.space).chooses;
    this.at = clamped(session.row, this.draft.rows.length);
    this.bid = this.draft.rows[this.at];
  }

  nudge(direction: 1 | -1): void {
    if (!this.bid) return;
    if (!this.chooses.values) return this.moveInRanking(this.bid, direction);
    const step = 10 ** Math.floor(Math.log10((this.draft.type[0]?.value ?? 1) / 2));
    this.setValue(Math.max(0, Number((this.bid.value + direction * step).toPrecision(12))));
  }

  askValue(): void {
    if (!this.bid) return;
    if (!this.chooses.values)
      return this.session.say('A ranking has no values: + and - reorder it.');
    this.session.ask('Declare the value', (text) => {
      const value = decimalFrom(text);
      if (value >= 0 && value <= MAX_VALUE) this.setValue(value);
      else this.session.say(`A value is a number from 0 to 1e300, not ${quoted(text)}.`);
    });
  }

  toggleHidden(): void {
    if (this.bid) this.setValue(this.bid.value > 0 ? 0 : this.fairValue(this.bid));
  }

  changeGoods(): void {
    const { bid } = this;
    if (bid) this.askGoods(bid.goods, (goods) => this.replace(bid, onGoods(bid, goods)));
  }

  askUnits(): void {
    const { bid } = this;
    if (!bid) return;
    if (!this.chooses.units) return this.session.say('Units cannot be chosen in this market.');
    const names = namedGoods(bid.goods, this.draft.market.goodNames);
    this.session.ask(`Units of ${names.join(', ')}`, (text) => {
      const units = text
        .trim()
        .split(/[\s,+]+/)
        .map(decimalFrom);
      const isWhole = units.every(
        (count) => Number.isInteger(count) && count >= 1 && count <= MAX_UNITS,
      );
      if (isWhole && units.length === bid.goods.length) this.replace(bid, { ...bid, units });
      else this.session.say(`Give a whole number from 1 for each good, not ${quoted(text)}.`);
    });
  }

  add(): void {
    const { rows } = this.draft;
    this.askGoods([], (goods) => {
      const set = this.chooses.units ? { goods, units: unitsOf({ goods }) } : { goods };
      if (this.isNew(set) && this.commit([...rows, valued(set, this.fairValue(set))])) {
        this.session.row = this.session.draft().rows.findIndex((row) => sameBundle(row, set));
      }
    });
  }

  tellTruth(): void {
    this.session.seat!.write(this.draft, this.draft.type);
  }

  askAudit(): void {
    const { seat, seats, playable, playback } = this.session;
    const { market, type } = this.draft;
    const last = playback.timeline.at(playback.timeline.latest).record;
    if (!last && seats.length > 1) return this.session.say('Nobody has declared anything yet.');
    const declared = last?.bidders.map((result) => result.declared) ?? market.bids;
    const faced = { ...market, bids: declared.with(seat!.bidder, type) };
    const { liesTried, found } = bestLie(
      faced,
      seat!.bidder,
      playable.mechanism!,
      playable.scenario,
    );
    const against = last ? `round ${last.round}’s declarations` : 'truthful rivals';
    if (!found)
      return this.session.say(`None of ${counted(liesTried, 'lie')} pays against ${against}.`);
    this.write(alongside(type, found.lie));
    this.session.say(
      `Against ${against}, this lie expects ${figure(found.lyingUtility, 4)}, ` +
        `and the truth ${figure(found.honestUtility, 4)}.`,
    );
  }

  playRound(): void {
    const { round } = this.draft;
    if (round <= this.session.scenario.rounds) this.session.endTurn(round);
    else this.session.say('No round is left: r starts again, and --rounds gives more.');
  }

  private moveInRanking(bid: Bid, direction: 1 | -1): void {
    if (bid.value === 0) return direction > 0 ? this.toggleHidden() : undefined;
    const ranking = bestFirst(this.draft.rows);
    const from = ranking.indexOf(bid);
    const moved = ranking.toSpliced(from, 1).toSpliced(Math.max(0, from - direction), 0, bid);
    const valueOf = (row: Bid): number => (row.value > 0 ? moved.length - moved.indexOf(row) : 0);
    this.commit(this.draft.rows.map((row) => ({ ...row, value: valueOf(row) })));
  }

  private isNew(set: Bundle): boolean {
    const isListed = this.draft.rows.some((row) => sameBundle(row, set));
    if (isListed) this.session.say('That set is in your list already.');
    return !isListed;
  }

  private replace(old: Bid, bid: Bid): void {
    if (sameBundle(old, bid) || !this.isNew(bid)) return;
    const { rows, type } = this.draft;
    // A true set stays in view as hidden, so that she can go back to it.
    const hidden = type.some((own) => sameBundle(own, old)) ? [valued(old, 0)] : [];
    this.commit([...rows.with(this.at, bid), ...hidden]);
  }

  /** In a ranking, a set comes in last. */
  private fairValue({ goods, units }: Bundle): number {
    return this.chooses.values ? worth(this.draft.type, goods, units) || 1 : Number.MIN_VALUE;
  }

  private askGoods(ticked: Goods, use: (goods: Goods) => void): void {
    const { market } = this.draft;
    if (!this.chooses.sets)
      return this.session.say('Sets are public here, so only values can change.');
    this.session.dialog = {
      kind: 'menu',
      title: this.chooses.bundles ? 'Choose the goods of the set' : 'Choose a good',
      items: market.goodNames.map((label) => ({ label })),
      at: ticked[0] ?? 0,
      ticked: this.chooses.bundles ? new Set(ticked) : undefined,
      accept: (chosen) => {
        const goods = goodsFrom(chosen);
        if (goods.length === 0) this.session.say('A set needs at least one good.');
        else use(goods);
      },
    };
  }

  private setValue(value: number): void {
    this.commit(revalued(this.draft.rows, this.at, value));
  }

  private commit(written: Bids): boolean {
    const { type, space } = this.draft;
    const legal = legalise(written, space);
    const scored = ({ goods }: Bid): Bid =>
      legal.find((bid) => sameGoods(bid.goods, goods)) ?? { goods, value: 0 };
    const rows = this.chooses.values ? written : written.map(scored);
    const objection =
      bestFirst(written).length > space.maxBids
        ? `at most ${counted(space.maxBids, 'bid')} may be declared; hide one first`
        : objectionTo(rows, type, space);
    if (objection) this.session.say(`Not allowed: ${objection}.`);
    else this.write(rows);
    return objection === undefined;
  }

  /** Bids keep their rows. A ranking stands in its own order, and the cursor follows its good. */
  private write(rows: Bids): void {
    const shown = this.chooses.values ? rows : rows.toSorted((a, b) => b.value - a.value);
    this.session.seat!.write(this.draft, shown);
    if (rows[this.at]) this.session.row = shown.indexOf(rows[this.at]!);
  }
}
