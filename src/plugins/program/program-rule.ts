import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import { tidyText } from '../../formats/encoding.js';
import { packageFile } from '../../formats/package.js';
import { Source } from '../../formats/source.js';
import { tableCopier, type TableCopier } from '../../formats/table/copy/table-copy.js';
import { parseAllocation } from '../../formats/table/side-files/allocation.js';
import type { Auction, Awards, Selections } from '../../market/model/auction.js';
import { InputError, inWords, quoted } from '../../market/validation/errors.js';
import { Child } from '../child.js';
import { ContractBreach, type InputFile } from '../fault.js';
import type { UserRule } from '../guard.js';
import type { ProgramSource } from '../source.js';
import { INPUT, OUTPUT } from './command.js';
import type { RunReply, RunRequest } from './runner.js';

// Short, so that Ctrl-C and --time are heard.
const SLICE_MILLISECONDS = 100;

/** An owner's own program, run once for each call on a copy of her own file. Guard it before use. */
export class ProgramRule implements UserRule {
  readonly name: string;
  private runner: Child | undefined;
  private runs = 0;

  private constructor(
    private readonly source: ProgramSource,
    private readonly copier: TableCopier,
    private readonly timeoutSeconds: number,
  ) {
    this.name = source.command;
  }

  static async open(source: ProgramSource, timeoutSeconds: number): Promise<ProgramRule> {
    if (!source.command.includes(INPUT)) {
      const example = `"python3 allocate.py ${INPUT} ${OUTPUT}"`;
      throw new InputError(
        `--mechanism-program needs ${INPUT} where its file goes, as in ${example}`,
      );
    }
    const { file, base64, options } = source.table;
    const copier = await tableCopier(file, Buffer.from(base64, 'base64'), options);
    return new ProgramRule(source, copier, timeoutSeconds);
  }

  inputFor(auction: Auction): InputFile {
    const ending = /^\.\w+$/.exec(extname(this.source.table.file))?.[0] ?? '.csv';
    return { ending, base64: this.copier.copyFor(auction).toString('base64') };
  }

  allocate(auction: Auction): Awards {
    return this.goodsWon(auction).map((goods, bidder) =>
      goods.length === 0 ? null : bidFor(auction, bidder, goods),
    );
  }

  allocateSeveral(auction: Auction): Selections {
    return this.goodsWon(auction).map((goods, bidder) =>
      goods.map((good) => bidFor(auction, bidder, [good])),
    );
  }

  close(): void {
    this.runner?.close();
    this.runner = undefined;
  }

  private goodsWon(auction: Auction): number[][] {
    const reply = this.run(this.inputFor(auction));
    if ('failure' in reply) throw new ContractBreach(reply.failure, reply.stderr);
    const bytes = Buffer.from(reply.output, 'base64');
    const text = isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : this.copier.decode(bytes);
    const place = this.name.includes(OUTPUT) ? OUTPUT : 'stdout';
    const won = auction.bids.map((): number[] => []);
    // Silence is otherwise a sign that it wrote somewhere else.
    if (!text.trim() && auction.bids.every(({ length }) => length === 0)) return won;
    try {
      for (const { bidder, good } of parseAllocation(new Source(place, tidyText(text)), auction))
        won[bidder]!.push(good);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new ContractBreach(
        `wrote an allocation that cannot be read: ${error.message}`,
        reply.stderr,
      );
    }
    return won;
  }

  private run({ ending, base64: input }: InputFile): RunReply {
    const runner = (this.runner ??= new Child({
      script: packageFile('dist/plugins/program/runner.js'),
    }));
    const { name: command, timeoutSeconds: seconds } = this;
    const request: RunRequest = { id: ++this.runs, command, ending, input, seconds };
    runner.send({ line: JSON.stringify(request) });
    for (;;) {
      const message = runner.receive(SLICE_MILLISECONDS);
      if (message && 'ended' in message) {
        this.close();
        throw new ContractBreach(`could not be run: what runs it ${message.ended}`);
      }
      const reply = message && (JSON.parse(message.line) as RunReply);
      if (reply?.id === request.id) return reply;
    }
  }
}

function bidFor(auction: Auction, bidder: number, won: readonly number[]): number {
  const bids = auction.bids[bidder]!;
  const index = bids.findIndex(
    ({ goods }) => goods.length === won.length && won.every((good) => goods.includes(good)),
  );
  if (index >= 0) return index;
  // As `bidAt` reads it.
  if (won.length === 1) return bids.length + won[0]!;
  const goods = inWords(won.map((good) => quoted(auction.goodNames[good]!)));
  throw new ContractBreach(
    `gave ${quoted(auction.bidderNames[bidder]!)} ${goods}; if she may have several goods, say how many with --wants`,
  );
}
