import { groupBy } from '../../src/core/base/group-by.js';
import { dayOf, formatMinute } from '../../src/core/base/time.js';
import { productInfo } from '../../src/core/lookups/product-info.js';
import { PHASE_LENGTHS } from '../../src/core/rulebook/data/hours.js';
import { OMD_CODES } from '../../src/core/rulebook/data/omd-codes.js';
import { RECORDED_WARNINGS } from '../../src/core/rulebook/data/recorded-past.js';
import { termsOn } from '../../src/core/rulebook/data/terms/index.js';
import { EXPIRY_RULES } from '../../src/core/rulebook/expiry-rules.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import { allClauses } from '../../src/core/rulebook/weather.js';
import { WEATHER_TABLES } from '../../src/core/rulebook/weather-tables.js';
import { describeFigure, FIGURE_WORDS } from '../../src/core/text/figures.js';

const AS_OF = '2026-08-03';
const rulebook = new Rulebook();
const all = rulebook.products();

const page = (title, ...parts) =>
  `# ${title}\n\n<!-- Generated from the data by "npm run docs". -->\n\n${parts.join('\n\n')}\n`;
const table = (headings, rows) =>
  [headings, headings.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell || '-').join(' | ')} |`)
    .join('\n');
const idsOf = (some) => some.map(({ id }) => id).join(', ');

export function productsPage() {
  const families = groupBy(all, ({ facts }) => facts.family).map((members) => {
    const rows = members.map((product) => {
      const { id, name, chineseName, listedFrom, goneBy, hours } = productInfo(
        product,
        dayOf(AS_OF),
      );
      const listed = [listedFrom, goneBy && `gone by ${goneBy}`].filter(Boolean).join(', ');
      const eve = hours.eveCloses ?? 'full day; trades on holidays';
      return [
        id,
        [name, chineseName].filter(Boolean).join('<br>'),
        listed,
        hours.preOpen.join(' '),
        hours.day.join(' '),
        hours.afterHours,
        eve,
        hours.lastDayCloses,
      ];
    });
    const { family, facts } = members[0];
    const headings = [
      'Id',
      'Name',
      'Listed',
      'Pre-open',
      'Day',
      'After-hours',
      'Eve closes',
      'Last day closes',
    ];
    return `## ${family.title}\n\nFamily \`${facts.family}\`, weather table \`${family.weather}\`.\n\n${table(headings, rows)}`;
  });
  const expiries = Object.entries(EXPIRY_RULES).map(([name, rule]) => [
    `\`${name}\``,
    rule.summary,
    rule.settles && `+${rule.settles[0]} ${rule.settles[1]}`,
    rule.basis,
    idsOf(all.filter(({ expiryRule }) => expiryRule === rule)),
  ]);
  const pinned = Object.entries(EXPIRY_RULES).flatMap(([name, rule]) =>
    Object.entries(rule.pinned ?? {}).map((entry) => [`\`${name}\``, ...entry]),
  );
  const shown = [
    'currency',
    'multiplier',
    'tick',
    'exchangeFee',
    'levy',
    'positionLimit',
    'largeOpenPosition',
    'blockTradeMinimum',
  ];
  const terms = all.flatMap(({ id, facts, days }) => {
    const known = termsOn(facts, Math.min(dayOf(AS_OF), days.lastDay));
    const cells = shown.map(
      (name) => known[name] && describeFigure(known[name].value).replace(/, over.*/, ''),
    );
    return cells.some(Boolean) ? [[id, ...cells]] : [];
  });
  return page(
    'Products',
    `Hours are Hong Kong time, as of ${AS_OF} or a withdrawn product's last day. A product with no listing date is older than the calendar. \`hkfe products --on DATE\` gives any other date.`,
    ...families,
    '## Last trading days',
    'A business day is a Hong Kong one. A trading day is the same, plus the holidays on which the product trades.',
    table(['Rule', 'Last trading day', 'Settles, in days', 'Basis', 'Products'], expiries),
    `Every expiry comes from these rules, apart from ${pinned.length} published dates that the holiday lists cannot reach:`,
    table(['Rule', 'Contract', 'Last trading day'], pinned),
    '## Contract terms',
    `As of ${AS_OF}. A blank is a figure that no source gives. \`hkfe terms ID\` has the rest, with each one's basis and the date on which it was last known to hold.`,
    table(
      [
        'Id',
        ...shown.map((name) => FIGURE_WORDS[name].replace(/^./, (letter) => letter.toUpperCase())),
      ],
      terms,
    ),
  );
}

export function weatherPage() {
  const tables = Object.entries(WEATHER_TABLES).map(
    ([name, { title, fullDay, eve, specialSession }]) => {
      const clauses = groupBy(
        [...Object.values(fullDay), ...Object.values(eve), specialSession].filter(Boolean),
        ({ id }) => id,
      );
      const rows = clauses.map(([{ id, summary, rungs, basis }]) => [
        `\`${id}\``,
        summary,
        rungs?.map(formatMinute).join(' '),
        basis,
      ]);
      return `## ${title}\n\nTable \`${name}\`.\n\n${table(['Clause', 'Rule', 'Rungs', 'Basis'], rows)}`;
    },
  );
  return page(
    'Weather clauses',
    'The clauses of the `suspend` regime, by the ids that messages cite. [Rules](../rules.md#weather) explains the terms.',
    ...tables,
  );
}

function inferredSteps(stepsOf) {
  const uses = all.flatMap((product) =>
    stepsOf(product)
      .filter(({ basis, from }) => basis === 'inferred' && dayOf(from) <= product.days.lastDay)
      .map((step) => ({ id: product.id, family: product.facts.family, ...step })),
  );
  const wholeFamilies = (some) =>
    groupBy(some, ({ family }) => family).map((members) => {
      const ids = new Set(members.map(({ id }) => id));
      const isWhole = all.every(
        ({ id, facts }) => facts.family !== members[0].family || ids.has(id),
      );
      return isWhole ? `\`${members[0].family}\`` : [...ids].join(', ');
    });
  return groupBy(
    uses.toSorted((a, b) => a.from.localeCompare(b.from)),
    ({ source }) => source,
  ).map((some) => [
    [some[0].notBefore, some[0].from].filter(Boolean).join(' to '),
    some[0].source,
    new Set(some.map(({ id }) => id)).size === all.length
      ? 'Every product'
      : wholeFamilies(some).join(', '),
  ]);
}

/** What is assumed in the code itself, and so has no entry of its own in the data. */
const ASSUMPTIONS = [
  `${OMD_CODES.source}.`,
  'A holiday-trading product has no half days.',
  "A product has its family's hours from its first day, after-hours included, unless the data gives it a later start.",
  'The codes BOV, MCX, SAF, BSE, MCI, ITI, SSI, MCN and CGB are unconfirmed, and most MSCI codes come from one third-party list. One broker codes MIA as MID.',
  "Other markets' holiday lists, but for England's, come from open-source calendars, and can be wrong by a few dates a year. The Asian ones are projections from 2027 or 2028, and an expiry that hangs on a projection is provisional unless HKEX has published it.",
  "Hong Kong's holidays after the last gazetted year are projected by the rules of the General Holidays Ordinance, which cannot foresee a one-off holiday.",

  'Since holiday trading, an MSCI "second-last day" counts trading days. HKEX\'s pages say so for CHI and MSG.',
  "CGB keeps Hong Kong's general holidays, and has no night.",
  "MCA's pre-open, and that of an opening that weather has delayed, has the usual phases.",
  'Cancels are taken before a night, for a time that is not published. The whole gap counts as `cancel-only`, and as not certain.',
  "HKATS symbols follow the pattern of the few seen in use: HSI and HTI futures, and HSI, HHI and mini options. Futu's `main` is the nearest contract that is not on its last day.",
  'A weekly option lists the spot week and the next, and no later week replaces a skipped one.',
  'A last trading day that the weather takes away does not move, and the settlement does. That is attested for the weekly options of 2023-09-08 alone.',
  'When a storm has delayed an eve’s opening, its last rung of 11:00 binds even if black rain ends later. A storm that cleared in time for the usual opening does not.',
  "A storm in a delayed pre-open, or in the afternoon's, falls under the pre-open clause.",
  'For 5.1.2(b)(iv), the 09:00-16:30 contract has no pre-open.',
];

export function inferredPage() {
  const listed = groupBy(
    all.filter(({ facts }) => facts.listed?.[1] === 'inferred'),
    ({ facts }) => facts.listed[0],
  );
  const clauses = groupBy(
    [...allClauses().values()].filter(({ basis }) => basis === 'inferred'),
    ({ id }) => id.split('/')[0],
  );
  const rules = Object.entries(EXPIRY_RULES).filter(([, { basis }]) => basis === 'inferred');
  const records = RECORDED_WARNINGS.filter(({ basis }) => basis === 'inferred');
  return page(
    'Everything inferred',
    'Each of these is reasoned from the sources and not stated by them. Replace one when you find its source. Where two dates are given, the change lies between them, and the days between are in doubt.',
    '## Hours',
    table(
      ['From', 'What is inferred', 'Applies to'],
      inferredSteps(({ family, facts }) => [
        ...PHASE_LENGTHS,
        ...family.hours,
        ...(facts.hours ?? []),
      ]),
    ),
    '## Listed months',
    table(
      ['From', 'What is inferred', 'Applies to'],
      inferredSteps(({ family, facts }) => facts.listing ?? family.listing),
    ),
    '## First trading days',
    table(
      ['Date', 'Products'],
      listed.map((some) => [some[0].facts.listed[0], idsOf(some)]).sort(),
    ),
    '## Withdrawals',
    'Each product went at some time between two dates, and is treated as listed until the later.',
    table(
      ['Between', 'Products'],
      groupBy(
        all.filter(({ facts }) => facts.goneBy),
        ({ facts }) => facts.lastSeen + facts.goneBy,
      ).map((some) => [`${some[0].facts.lastSeen} and ${some[0].facts.goneBy}`, idsOf(some)]),
    ),
    '## Weather clauses',
    table(
      ['Table', 'Clauses'],
      clauses.map((some) => [
        `\`${some[0].id.split('/')[0]}/\``,
        some.map(({ id }) => `\`${id.split('/')[1]}\``).join(', '),
      ]),
    ),
    '## Everything else',
    [
      ...rules.map(
        ([name, { summary }]) =>
          `The expiry rule \`${name}\`: ${summary.toLowerCase().slice(0, 1)}${summary.slice(1)}.`,
      ),
      ...records.map(({ episodes, source }) => `${source} (${episodes[0][0]}).`),
      ...ASSUMPTIONS,
    ]
      .map((line) => `- ${line}`)
      .join('\n'),
  );
}
