import { auctionWith, type Auction } from '../market/model/auction.js';
import { InputError, quoted } from '../market/validation/errors.js';

/** What a program is given. */
export interface InputFile {
  /** Such as `.csv`. */
  readonly ending: string;
  readonly base64: string;
}

/** As plain data, so that it can cross from a worker. */
export interface FaultReport {
  readonly rule: string;
  readonly fault: string;
  /** The input on which it happened. */
  readonly auction: Auction;
  readonly draws: readonly (readonly [string, number])[];
  /** Of a program: the file that it was given, and the end of what it wrote to stderr. */
  readonly input?: InputFile;
  readonly stderr?: string;
}

export const CHANGED_ANSWER = 'answered differently on the same input and coins';

/** A user's rule broke the contract. No result may rest on it. */
export class RuleFault extends InputError {
  override readonly name = 'RuleFault';
  readonly report: FaultReport;

  /** The rule broke down. That casts no doubt on its earlier answers, as a change of mind does. */
  get isBreakdown(): boolean {
    return !this.report.fault.startsWith(CHANGED_ANSWER);
  }

  constructor(report: FaultReport) {
    super(`the rule ${quoted(report.rule)} ${report.fault}`);
    this.report = { ...report, auction: auctionWith(report.auction, report.auction.bids) };
  }
}

/** Thrown inside a call to a rule, with words that complete "the rule …". */
export class ContractBreach extends Error {
  constructor(
    message: string,
    readonly stderr?: string,
  ) {
    super(message);
  }
}
