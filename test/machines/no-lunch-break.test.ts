import { ladder, row } from '../support/rows.js';

const DAY = '2021-11-10';
const EVE = '2021-12-24';
const NIGHT = '17:15-03:00';
const FULL = `09:00-16:30 ${NIGHT}`;
const TAIWAN_NIGHT = '14:30-03:00';
const HALF_HOURS = '09:30 10:00 10:30 11:00 11:30 12:00 12:30 13:00 13:30 14:00';
const from = (rung) => `${rung}-16:30 ${NIGHT}`;
const taiwanFrom = (rung) => (rung === '14:00' ? TAIWAN_NIGHT : `${rung}-13:45 ${TAIWAN_NIGHT}`);

row('A storm before the opening climbs the ladder', 'MCA', DAY, '5.1.2(a)(i) rulebook', {
  ...ladder('T 04:00', `09:00 09:15 ${HALF_HOURS}`, from),
  'T 08:44 08:50': from('11:00'),
  'T 08:45 08:50': from('11:00'),
  'T 08:59 09:00': from('11:00'),
});

row(
  '14:00 between the sessions means the night',
  'MTW',
  DAY,
  '5.1.2(a)(i) rulebook',
  ladder('E 04:00', `08:45 09:00 09:15 ${HALF_HOURS}`, taiwanFrom),
);

row(
  'With no night there is no last rung',
  'MTW-OPT',
  DAY,
  '5.1.2(a)(i) rulebook',
  ladder('T 04:00', '13:30', (rung) => `${rung}-13:45`),
);

row('A storm up to noon allows a resumption', 'MPS', DAY, '5.1.2(a)(ii) rulebook', {
  'T 09:00 09:05': `09:00-09:15 ${from('14:00')}`,
  'T 09:01 11:59': `09:00-09:16 ${from('14:00')}`,
  'T 10:00 12:00': `09:00-10:15 ${from('14:00')}`,
  'T 10:00 12:01': '09:00-10:15',
  'T 11:59 12:00': `09:00-12:14 ${from('14:00')}`,
  'T 12:00 12:01': '09:00-12:15',
});

row('MTW resumes with its night', 'MTW', DAY, '5.1.2(a)(ii) rulebook', {
  'T 10:00 12:00': `08:45-10:15 ${TAIWAN_NIGHT}`,
  'T 10:00 12:01': '08:45-10:15',
});

row('A storm after noon ends the day', 'MPS', DAY, '5.1.2(a)(iii) rulebook', {
  'T 12:01 12:02': '09:00-12:16',
  'T 15:44': '09:00-15:59',
  'T 15:45': '09:00-16:15',
  'T 15:46': '09:00-16:15',
  'T 15:59': '09:00-16:15',
  'T 16:00': '09:00-16:15',
  'T 16:01': '09:00-16:16',
  'T 16:29': '09:00-16:30',
});

row('A storm in the gap cancels the night', 'MTW', DAY, '5.1.2(a)(iv) rulebook', {
  'T 13:44 13:50': '08:45-13:45',
  'T 13:45 13:50': '08:45-13:45',
  'T 13:46 13:50': '08:45-13:45',
  'T 14:29 14:30': '08:45-13:45',
});

row('A storm at night stops it', 'MTW', DAY, '5.1.2(a)(v) rulebook', {
  'T 14:30 14:31': '08:45-13:45 14:30-14:45',
  'T 14:31': '08:45-13:45 14:30-14:46',
  'T 15:44': '08:45-13:45 14:30-15:59',
  'T 15:45': '08:45-13:45 14:30-16:15',
  'T 15:59': '08:45-13:45 14:30-16:15',
  'T 16:01': '08:45-13:45 14:30-16:16',
  'T +02:50': `08:45-13:45 ${TAIWAN_NIGHT}`,
});

row('A storm holds an eve’s opening', 'MCA', EVE, '5.1.2(aa)(i) rulebook', {
  ...ladder('T 04:00', '09:00 09:15 09:30 10:00 10:30 11:00', (rung) => `${rung}-12:30`),
  'T 08:50 09:00': '11:00-12:30',
});

row('A storm in an eve’s session stops it', 'MPS', EVE, '5.1.2(aa)(ii) rulebook', {
  'T 09:00 09:01': '09:00-09:15',
  'T 11:44': '09:00-11:59',
  'T 11:45': '09:00-12:15',
  'T 11:46': '09:00-12:15',
  'T 11:59': '09:00-12:15',
  'T 12:00': '09:00-12:15',
  'T 12:01': '09:00-12:16',
});

row(
  'With holiday trading an eve is an ordinary day',
  'MPS',
  '2024-02-09',
  '5.1.2(a)(ii) rulebook',
  {
    'T 11:50 11:55': `09:00-12:05 ${from('14:00')}`,
  },
);

row('Black rain before 08:45 climbs the ladder', 'MCA', DAY, '5.1.2(b)(i) rulebook', {
  ...ladder('B 04:00', `09:00 09:15 ${HALF_HOURS}`, from),
  'B 08:44 08:50': from('11:00'),
});

row(
  'Black rain has every rung on an eve',
  'MPS',
  EVE,
  '5.1.2(b)(i) rulebook',
  ladder('B 04:00', '11:00 11:30 12:00', (rung) => `${rung}-12:30`),
);

row('Black rain ends a pre-open that began before 08:45', 'MTW', DAY, '5.1.2(b)(i) rulebook', {
  'B 08:44 08:50': taiwanFrom('11:00'),
  'B 08:45 08:50': taiwanFrom('08:45'),
});

row('Black rain from 08:45 changes nothing', 'MCA', DAY, '5.1.2(b)(ii) rulebook', {
  'B 08:45': FULL,
  'B 08:46': FULL,
  'B 08:59': FULL,
});

row('Black rain by day changes nothing', 'MPS', DAY, '5.1.2(b)(iii) rulebook', {
  'B 09:00': FULL,
  'B 09:01': FULL,
  'B 16:29': FULL,
});

row('Black rain in the gap looks to a 09:00-16:30 day', 'MTW', DAY, '5.1.2(b)(iv) rulebook', {
  'B 13:45': taiwanFrom('08:45'),
  'B 14:29': taiwanFrom('08:45'),
  // MTW has traded, and a 09:00 product is waiting for 14:00.
  'T 08:50 11:45, B 13:44': `08:45-09:05 ${TAIWAN_NIGHT}`,
  'T 08:50 11:45, B 13:45': '08:45-09:05',
  'T 08:50 11:45, B 13:46': '08:45-09:05',
  // MTW has not traded, and a 09:00 product opens at 14:00.
  'T 04:00 11:45, B 13:59': 'none',
  'T 04:00 11:45, B 14:00': TAIWAN_NIGHT,
  'T 04:00 11:45, B 14:01': TAIWAN_NIGHT,
});

row('Black rain at night changes nothing', 'MPS', DAY, '5.1.2(b)(v) rulebook', {
  'B 17:14': FULL,
  'B 17:15': FULL,
  'B 17:16': FULL,
});

row(
  'Metals have no quarter-hour rungs',
  'GDU',
  DAY,
  'metals/storm-before-opening inferred',
  ladder('T 04:00', `08:30 09:00 ${HALF_HOURS}`, from),
);

row(
  'For an 08:30 opening black rain counts until 08:30',
  'CUS',
  DAY,
  'currencies/rain-before-opening inferred',
  {
    ...ladder('B 04:00', `08:30 09:00 ${HALF_HOURS}`, from),
    'B 08:29 08:30': from('10:30'),
    'B 08:30 08:40': from('08:30'),
    'B 08:31 08:40': from('08:30'),
  },
);

for (const [product, afternoon, eve] of [
  ['GDU', '4.1(a)(iii)', '4.1(aa)(ii)'],
  ['CUS', '5.1(a)(iii)', '5.1(aa)(ii)'],
]) {
  row('The afternoon stop', product, DAY, `${afternoon} rulebook`, {
    'T 15:44': '08:30-15:59',
    'T 15:45': '08:30-16:15',
    'T 15:46': '08:30-16:15',
  });
  row('The eve’s stop', product, EVE, `${eve} rulebook`, {
    'T 11:44': '08:30-11:59',
    'T 11:45': '08:30-12:15',
    'T 11:46': '08:30-12:15',
  });
}
