import { ladder, row } from '../support/rows.js';

const DAY = '2021-06-16';
const EVE = '2021-12-24';
const NIGHT = '17:15-03:00';
const AFTERNOON = `13:00-16:30 ${NIGHT}`;
const FULL = `09:15-12:00 ${AFTERNOON}`;
const BY_DAY = '09:15-12:00 13:00-16:30';
const RUNGS = '09:15 09:30 10:00 10:30 11:00 13:00 13:30 14:00';
const from = (rung) => (rung < '12:00' ? `${rung}-12:00 ${AFTERNOON}` : `${rung}-16:30 ${NIGHT}`);

row('A storm before the opening climbs the ladder', 'HSI', DAY, '5.1.1(a)(i) rulebook', {
  ...ladder('T 04:00', RUNGS, from),
  'T 08:44 08:50': from('11:00'),
});

row('The ladder starts at the product’s own opening', 'VHS', DAY, '5.1.1(a)(i) rulebook', {
  'T 04:00 07:14': '09:30-12:00 13:00-16:30',
  'T 04:00 07:30': '09:30-12:00 13:00-16:30',
  'T 04:00 07:31': '10:00-12:00 13:00-16:30',
  'T 09:29 09:30': '13:00-16:30',
});

row('A storm in the pre-open takes the morning', 'HSI', DAY, '5.1.1(a)(ii) rulebook', {
  ...ladder('T 08:45', '13:00 13:30 14:00', from),
  'T 08:45 08:50': AFTERNOON,
  'T 08:46 08:50': AFTERNOON,
  'T 09:14 09:20': AFTERNOON,
  'T 12:30 12:35': '09:15-12:00',
  'T 12:59 13:05': '09:15-12:00',
});

row('A storm in the morning stops it', 'HSI', DAY, 'lunch/storm-in-morning inferred', {
  'T 09:15 09:20': `09:15-09:30 ${AFTERNOON}`,
  'T 09:16 09:20': `09:15-09:31 ${AFTERNOON}`,
  'T 10:00 11:00': `09:15-10:15 ${AFTERNOON}`,
  'T 10:00 11:01': `09:15-10:15 13:30-16:30 ${NIGHT}`,
  'T 11:44 12:01': '09:15-11:59',
  'T 11:45 12:00': `09:15-12:00 14:00-16:30 ${NIGHT}`,
  'T 11:59 12:00': `09:15-12:00 14:00-16:30 ${NIGHT}`,
});

row('A storm at lunch ends the day', 'HSI', DAY, 'lunch/storm-at-lunch inferred', {
  'T 12:00 12:01': '09:15-12:00',
  'T 12:01 12:02': '09:15-12:00',
  'T 12:29 12:31': '09:15-12:00',
});

row('A storm in the afternoon stops it', 'HSI', DAY, '5.1.1(a)(v) rulebook', {
  'T 13:00 13:05': '09:15-12:00 13:00-13:15',
  'T 13:01': '09:15-12:00 13:00-13:16',
  'T 15:44': '09:15-12:00 13:00-15:59',
  'T 15:45': '09:15-12:00 13:00-16:15',
  'T 15:46': '09:15-12:00 13:00-16:15',
  'T 15:59': '09:15-12:00 13:00-16:15',
  'T 16:00': '09:15-12:00 13:00-16:15',
  'T 16:01': '09:15-12:00 13:00-16:16',
  'T 16:29': BY_DAY,
});

row(
  'Before 2016-07-25 the stop is always 15 minutes',
  'HSI',
  '2016-07-22',
  '5.1.1(a)(v) rulebook',
  {
    'T 15:45': '09:15-12:00 13:00-16:00',
    'T 15:50': '09:15-12:00 13:00-16:05',
  },
);

row('From 2016-07-25 it is 16:15', 'HSI', '2016-07-25', '5.1.1(a)(v) rulebook', {
  'T 15:50': '09:15-12:00 13:00-16:15',
});

row('A storm in the gap cancels the night', 'HSI', DAY, 'lunch/storm-before-after-hours observed', {
  'T 16:30 16:31': BY_DAY,
  'T 16:31 16:40': BY_DAY,
  'T 17:14 17:15': BY_DAY,
});

row('A storm at night stops it', 'HSI', DAY, 'lunch/storm-in-after-hours observed', {
  'T 17:15 17:20': `${BY_DAY} 17:15-17:30`,
  'T 17:16': `${BY_DAY} 17:15-17:31`,
  'T +02:44': `${BY_DAY} 17:15-02:59`,
  'T +02:45': FULL,
  'T +02:46': FULL,
});

row(
  'A storm holds an eve’s opening',
  'HSI',
  EVE,
  'lunch/eve-storm-before-opening inferred',
  ladder('T 04:00', '09:15 09:30 10:00 10:30 11:00', (rung) => `${rung}-12:30`),
);

row(
  'Black rain holds an eve’s opening',
  'HSI',
  EVE,
  'lunch/eve-rain-before-opening inferred',
  ladder('B 04:00', '09:15 09:30 10:00 10:30 11:00', (rung) => `${rung}-12:30`),
);

row('A storm in an eve’s pre-open closes it', 'HSI', EVE, 'lunch/eve-storm-in-pre-open inferred', {
  'T 08:44 08:50': '11:00-12:30',
  'T 08:45 08:50': 'none',
  'T 08:46 08:50': 'none',
  'T 09:14 09:20': 'none',
});

row('A storm in an eve’s session stops it', 'HSI', EVE, '5.1.1(aa)(iii) rulebook', {
  'T 09:15 09:16': '09:15-09:30',
  'T 11:44': '09:15-11:59',
  'T 11:45': '09:15-12:15',
  'T 11:46': '09:15-12:15',
  'T 11:59': '09:15-12:15',
  'T 12:00': '09:15-12:15',
  'T 12:01': '09:15-12:16',
  'T 12:29': '09:15-12:30',
});

row('Black rain before 08:45 climbs the ladder', 'HSI', DAY, 'lunch/rain-before-opening observed', {
  ...ladder('B 04:00', RUNGS, from),
  'B 08:44 08:50': from('11:00'),
});

row('Black rain from 08:45 changes nothing', 'HSI-OPT', DAY, 'lunch/rain-near-opening inferred', {
  'B 08:45 15:00': FULL,
  'B 08:46 15:00': FULL,
  'B 09:14 15:00': FULL,
});

row('Black rain in a session changes nothing', 'HSI', DAY, 'lunch/rain-in-day observed', {
  'B 09:15': FULL,
  'B 09:16': FULL,
  'B 11:59': FULL,
  'B 16:29': FULL,
  'B 17:15': FULL,
});

row('Black rain in a break looks to the day so far', 'HSI', DAY, 'lunch/rain-in-break inferred', {
  'B 12:00': FULL,
  'B 12:01': FULL,
  'B 16:30': FULL,
  'B 17:14': FULL,
  'T 04:00 10:00, B 11:59 12:00': from('14:00'),
  'T 04:00 10:00, B 12:00 12:10': 'none',
  'T 04:00 10:00, B 12:01 12:10': 'none',
  'T 04:00 10:00, B 16:45': AFTERNOON,
});

row(
  'HIBOR has its own rungs',
  'HB3',
  DAY,
  'hibor/storm-before-opening inferred',
  ladder('T 04:00', '08:30 09:00 09:30 10:00 10:30 11:00 13:30 14:00', (rung) =>
    rung < '12:00' ? `${rung}-12:00 13:30-17:00` : `${rung}-17:00`,
  ),
);

row('HIBOR stops like the others', 'HB1', DAY, '5.1(a)(iv) rulebook', {
  'T 15:44': '08:30-12:00 13:30-15:59',
  'T 15:45': '08:30-12:00 13:30-16:15',
  'T 15:46': '08:30-12:00 13:30-16:15',
});

row(
  'Stock futures never pass their own close',
  'STOCK-FUTURES',
  DAY,
  'stock-futures/storm-in-afternoon inferred',
  {
    'T 15:44': '09:30-12:00 13:00-15:59',
    'T 15:45': '09:30-12:00 13:00-16:00',
    'T 15:46': '09:30-12:00 13:00-16:00',
  },
);
