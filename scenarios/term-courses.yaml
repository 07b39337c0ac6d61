# Six students each want three courses, and some courses meet at the same hour. A draft feels
# fair, but it pays to pick a popular course ahead of a favourite that will still be there later.
name: term-courses
description: in a draft, it pays to pick a popular course ahead of a favourite
goods: {algebra: 3, biology: 2, computing: 3, drama: 2, economics: 4, french: 2, geology: 4}
clashes: [[algebra, drama], [biology, economics, french]]
mechanism: draft
notion: expectation
rounds: 3
bidders:
  - {name: ana, wants: 3, ranking: [computing, algebra, biology, economics, geology]}
  - name: bo
    wants: 3
    ranking: [geology, computing, algebra, economics, drama]
    strategy: {name: best-response, samples: 40}
  - {name: cy, wants: 3, ranking: [computing, drama, french, algebra, geology]}
  - {name: dee, wants: 3, ranking: [algebra, computing, economics, geology, biology]}
  - {name: eli, wants: 3, ranking: [biology, algebra, computing, drama, economics]}
  - {name: fay, wants: 3, ranking: [french, drama, computing, economics, geology]}
