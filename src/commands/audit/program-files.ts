// A lie against a program, as two files that its owner can run with no Bluffbox at all.
import { auctionOf } from '../../market/model/deviation.js';
import { marketOf } from '../../market/scenario/family.js';
import type { GuardedRule } from '../../plugins/guard.js';
import { withPaths } from '../../plugins/program/command.js';
import { OWNER_ONLY, saveUnderFreeName } from '../../tasks/records/new-file.js';
import type { Witness } from './document.js';

/** Saves the true and the false file beside the witness, and gives each with the command that runs it. */
export function saveProgramFiles(
  { scenario, members }: Witness,
  program: GuardedRule,
  witnessFile: string,
): { file: string; command: string }[] {
  const market = marketOf(scenario);
  const liars = members!.map(({ bidder, lie }) => ({
    bidder: market.bidderNames.indexOf(bidder),
    lie: lie.map(({ goods, value }) => ({
      goods: goods.map((good) => market.goodNames.indexOf(good)),
      value,
    })),
  }));
  const stem = witnessFile === '-' ? 'witness' : witnessFile.replace(/\.(ya?ml|json)$/i, '');
  return Object.entries({ true: [], false: liars }).map(([which, lies]) => {
    const { ending, base64 } = program.inputFor(auctionOf({ market, members: lies }))!;
    const file = saveUnderFreeName(
      `${stem}-${which}`,
      ending,
      Buffer.from(base64, 'base64'),
      OWNER_ONLY,
    );
    const output = `${file.slice(0, -ending.length)}-result${ending}`;
    return { file, command: withPaths(program.name, { input: file, output }) };
  });
}
