// What people call things in a header. The patterns match the result of `plainWords`.

/** `Student_ID`, `studentId` and `Student #` are all `student id`; `Pref2` is `pref 2`. */
export function plainWords(text: string): string {
  return text
    .slice(0, 400)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/#(?! ?\d)/g, ' id ')
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

/** Matches the whole text. The alternatives are separated by bars. */
export function exactly(...alternatives: string[]): RegExp {
  return new RegExp(`^(${alternatives.join('|')})$`);
}

export function containing(...alternatives: string[]): RegExp {
  return new RegExp(`\\b(${alternatives.join('|')})\\b`);
}

const PEOPLE =
  '(bidder|agent|voter|student|reviewer|participant|applicant|candidate|(pc )?member|pupil|child|' +
  'person|employee|resident|respondent|team|user|pc|ta)s?';
const THINGS =
  '(good|item|lot|project|course|school|paper|submission|topic|module|class|section|seminar|' +
  'workshop|elective|thesis|hospital|program|programme|placement|room|slot|shift|task|option|' +
  'activity|club|proposal|position)(e?s)?';
const NUMBER = 'id|no|nr|num|number|code';
const GROUPS =
  '(supervisor|lecturer|advis[eo]r|teacher|tutor|professor|prof|instructor|mentor|staff|faculty|' +
  'group)s?';

export const BIDDER = exactly(
  `(${PEOPLE}|your|full|user full|display)( full)? ?names?`,
  PEOPLE,
  'names?|who',
);
export const GOOD = exactly(
  `${THINGS}( ?(${NUMBER}|name|title))?`,
  '(bundle|set|package)s?|title|pid',
);
export const MENTIONS_GOOD = containing(THINGS);
export const GROUP = exactly(`(project |main |primary )?${GROUPS}( (${NUMBER}|name))?`);
export const MENTIONS_GROUP = containing(GROUPS);

export const RANK = exactly(
  '((student|choice|preference|pref) )?(rank|ranking|order)',
  `(choice|preference|pref) (${NUMBER})`,
);
export const SCORE = exactly(
  '((bid|preference|affinity) )?(values?|valuation|price|bids?|amount|utility|worth|score|points|rating|weight)',
  'affinity|similarity|interest|willingness|bidding',
);
/** A rank in some files, and a score in others. */
export const PREFERENCE = exactly('preference|pref|priority|choice|position|answer|response|vote');
export const CHOICE = containing(
  '(choice|preference|pref|wish|pick|selection|rank|ranking|priority)(e?s)?',
  'preferred|ranked|favou?rites?|wahl|wunsch|choix|voeu|vœu|opcion|preferencia|keuze|scelta',
);
/** A cell under it may name several. */
export const LIST_OF_GOODS = containing(
  `choices|preferences|prefs|wishes|picks|avail\\w*|${THINGS}(?<=[^is]s)`,
);
export const FAVOURITE = exactly(
  `(your )?(1st|first|top|main|primary) (choice|preference|pick)( (of )?${THINGS})?`,
  `(most )?(preferred|favou?rite)( ${THINGS})?`,
);
/** A further choice, with no number of its own. */
export const BACKUP = exactly(
  `(your )?(back ?up|alternate|alternative|reserve|fall ?back|last resort)( (choice|preference|${THINGS}))?( \\d)?`,
  '(next|last|final) (choice|preference)',
);

export const PERSON_ID = exactly(
  `(your )?(${PEOPLE}|stud|matric|matriculation|roll|registration|reg|enrol?lment|university|exam|staff) ?(${NUMBER})( number)?`,
  'id number|[sun]id|net ?id|user ?name|login|matrikelnummer',
);
export const TOTAL = exactly(
  '((grand|sub|row|column) ?)?(totals?|sum|average|avg|mean)' +
    '( (of|points|pts|scores?|bids?|votes?|values?|ranks?|spent|used|budget|demand|max|out|\\d+))*',
  '(points|score) total|summe|gesamt',
);

const HOLDERS = `${PEOPLE}|people|seats|places|spots|slots|spaces|size|capacity|enrol?lment|load|projects|reviews`;
/** Names that no bidder would have. */
export const CAPACITY = exactly(
  `((${THINGS}|total|available) )?(suppl(y|ies)|capacit(y|ies)|seats|places|spots|slots|spaces|quota|vacancies)( available| remaining| left)?`,
  `(max|maximum) ?((${NUMBER}) )?(of )?(${HOLDERS})|maximum|upper (quota|bound|limit)|kapazitat|platze|capacite`,
);
/** In a file of capacities, where no bidder is expected. */
export const LOOSE_CAPACITY = containing(
  'suppl(y|ies)|capacit(y|ies)|cap|max|maximum|upper|ub|limit|quota|seats|places|spots|slots|spaces',
  'units|quantity|qty|count|stock|size|vacancies|openings|positions|available|load|workload|copies',
  `(${NUMBER}|n) (of )?(${HOLDERS})|^(${PEOPLE}|people|n|number)$|intake|at most|anzahl|aantal|plazas|posti|plaatsen`,
);
/** How many goods a bidder takes. */
export const LOAD = exactly(
  `((max|maximum|min|minimum|review|reviewing|teaching|work) ?)*(load|quota|capacity)|max|maximum|min|minimum|wants|demand`,
  `(max|maximum|min|minimum|${NUMBER}|n) ?((${NUMBER}) )?(of )?(${THINGS}|reviews|assignments|hours)( (wanted|needed))?`,
);
/** Perhaps a load or a capacity, perhaps a name. "Load balancing" and "Max Weber" are only names. */
export const MAYBE_LIMIT = exactly(
  `((n|num) )?(cap|limit|qty|quantity|count|how many|capacity|load|quota|max(?= )|(?<= )max)( (n|${NUMBER}|of|per|day|wk|week|hrs|hours|${THINGS}))*`,
);
/** Above numbers, these are more likely facts about a bidder than goods. */
export const ABOUT_BIDDER = exactly(
  'credits|ects|hours|budget|group|team|section|class|level|stage|gender|height|weight|slots|shifts',
);
/** What makes one table hold several markets. */
export const PERIOD = exactly(
  '(week ?)?day|period|term|semester|week|round|session|(time ?)?slot|block|shift',
);
export const HIGH_FIRST = containing(
  '(grade|mark|score|point|credit|result|rating|vote)s?|pts|c?gpa|average|avg|merit|percent(age|ile)?|attendance',
);
export const LOW_FIRST = containing(
  'order|position|place|lottery|ticket|draw|queue|id|time(stamp)?|date|submitted|distance|dist|km|miles|minutes|metres|meters',
);
/** These may turn "points", "time" or "rank" round. */
export const EITHER_FIRST = containing(
  'penalt(y|ies)|demerits?|absences?|errors?|percentile rank|wait(ing)? time|time (on|in|wait\\w*|spent|served)',
);
export const UNITS = exactly('units|quantity|quantities|qty');
export const MINIMUM = containing('min(imum)?(size|cap)?|lower|lb|at least');

const ORDINAL_WORDS = [
  'first|one|top|erste|erster|premier|primera',
  'second|two|zweite|zweiter|deuxieme|segunda',
  'third|three|dritte|dritter|troisieme|tercera',
  ...'fourth|four fifth|five sixth|six seventh|seven eighth|eight ninth|nine tenth|ten'.split(' '),
  ...'eleventh twelfth thirteenth fourteenth fifteenth'.split(' '),
];
const POSITIONS = new Map(
  ORDINAL_WORDS.flatMap((words, at) => words.split('|').map((word) => [word, at + 1] as const)),
);

/** The position that one word names: `2`, `2nd` or `second`. */
export function positionOf(word: string): number | undefined {
  const digits = /^(\d{1,4})(st|nd|rd|th|er|e|eme)?$/.exec(word)?.[1];
  return digits ? Number(digits) : POSITIONS.get(word);
}

/** Under it, `1,2` is a number, whatever else the header mentions. */
export const ASKS_FOR_NUMBER = /\b(rate|ratings?|scores?|points|how (much|many|keen|interested))\b/;
/** The start of a header that asks something about the good that follows. */
export const QUESTION =
  /^(please )?(rank|rate|score)(ing)?( (the|these|each|your|all|from)\b|[\W_]*$)|(^(which|how)|\byour?)\b.*\?/i;
