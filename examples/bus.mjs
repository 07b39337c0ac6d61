// Listening to a run with RxJS: who was caught and when, and the welfare of each ten rounds.
import { createArena, loadScenario } from 'bluffbox';
import { bufferCount, filter, map, mergeMap } from 'rxjs';

const arena = await createArena(await loadScenario('sleeper'));

arena.events
  .pipe(
    filter((event) => event.type === 'verified'),
    mergeMap(({ allocation: { round, market }, checks }) =>
      market.bidderNames.filter((_, at) => checks[at].penalty).map((name) => ({ round, name })),
    ),
    filter(({ round }) => round <= 3),
  )
  .subscribe(({ round, name }) => console.log(`round ${round}: ${name} is caught`));

arena.events
  .pipe(
    filter((event) => event.type === 'closed'),
    map(({ record }) => record.welfare),
    bufferCount(10),
  )
  .subscribe((welfares) => console.log(`welfare ${welfares.reduce((a, b) => a + b)}`));

while (arena.playRound());
