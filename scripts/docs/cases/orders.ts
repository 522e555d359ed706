import {
  ALL,
  DOUBT,
  day,
  ending,
  expiry,
  fair,
  scene,
  standing,
  stocks,
  TRADING,
} from './scene.js';

const open = fair('10:00');
const planned = day('2026-12-21', ['at: 09:05, arrives: 08:00, override: halt, reason: Outage']);
const heldFromTheStart = day('2026-12-21', [
  'at: 08:45, arrives: 08:00, override: halt, reason: Outage',
]);
const reported = day('2026-12-21', ['at: 11:00, exchange: cancel-only']);
const weekly = day('2026-12-21', [], 'HSI-WEEKLY');
const noNight = day('2026-12-21', [], 'VHS');
const expiryHalted = day('2026-12-30', ['at: 15:00, override: halt, reason: Outage']);

/** The same message, as a report from the Exchange might leave it. */
const narrowed = (message, actions) => ({
  ...message,
  permits: actions.split(' ').filter(Boolean),
  acceptsOrders: /limit|auction/.test(actions),
});
const closedEarly = (message) => ({ ...message, expiring: { ...message.expiring, closed: true } });
const TCH = { contract: '2026-12', class: 'TCH' };

/** Rule 5: the contract. */
const CONTRACTS = [
  ending(
    'A contract expires with no message',
    '2026-12-30T15:59:58',
    expiry('15:59'),
    TRADING,
    '',
    '2026-12',
  ),
  ending(
    'The next one trades on',
    '2026-12-30T15:59:58',
    expiry('15:59'),
    TRADING,
    TRADING,
    '2027-01',
  ),
  standing(
    'A contract has closed before its time',
    '2026-12-30T15:00:00',
    closedEarly(expiry('15:00')),
    '',
    '2026-12',
  ),
  standing(
    'The next one has not',
    '2026-12-30T15:00:00',
    closedEarly(expiry('15:00')),
    TRADING,
    '2027-01',
  ),
  standing('An earlier month has expired', '10:00:00', open, '', '2026-11'),
  standing(
    'It has expired even if the list is inferred',
    '10:00:00',
    fair('10:00', { contractsBasis: 'inferred' }),
    '',
    '2026-11',
  ),
  ending('A month that is not listed', '10:00:00', open, '', '', '2027-07'),
  ending(
    'A month that an inferred list lacks',
    '10:00:00',
    fair('10:00', { contractsBasis: 'inferred' }),
    DOUBT,
    DOUBT,
    '2027-07',
  ),
  standing('A listed month is bound by the phase', '09:11:00', fair('09:11'), 'auction', '2027-03'),
  scene('A weekly option is named by its date', '10:00:00', ({ begin, ask }) => {
    begin(weekly('10:00'));
    ask(100, TRADING, '2026-12-24');
    ask(100, '', '2026-12-23');
  }),
];

/** Rule 5: the phase. */
const PHASES = [
  standing('With no phase, nothing is sent', '12:10:00', fair('12:10'), ''),
  standing(
    'That is so whatever `permits` says',
    '12:10:00',
    fair('12:10', { permits: ['limit'] }),
    '',
  ),
  standing(
    'A phase permits only what `permits` says',
    '10:00:00',
    narrowed(open, 'cancel'),
    'cancel',
  ),
  standing('That may be nothing', '10:00:00', narrowed(open, ''), ''),
  scene('A phase ends on its millisecond', '11:59:58', ({ begin, ask }) => {
    begin(open);
    ask(1994, TRADING);
    ask(1995, '');
  }),
  ending('The pre-opening ends with no message', '09:09:58', fair('09:09'), ALL, 'auction'),
  ending('The pre-open allocation ends with no message', '09:12:58', fair('09:12'), 'auction', ''),
  ending('Trading does not begin with no message', '09:14:58', fair('09:14'), '', ''),
  ending('Lunch begins with no message', '11:59:58', open, TRADING, ''),
  ending('Lunch ends a reported window for cancels', '11:59:58', reported('11:59'), 'cancel', ''),
  ending('The close comes with no message', '16:29:58', noNight('16:29'), TRADING, ''),
  ending('A pre-open does not begin with no message', '12:29:58', fair('12:29'), '', ''),
  ending('Cancels go on from the close into the gap', '16:29:58', fair('16:29'), TRADING, 'cancel'),
  ending('And from the gap into the night', '16:59:58', fair('16:59'), 'cancel', 'cancel'),
  ending(
    'A halt that was entered ahead begins with no message',
    '09:04:58',
    planned('09:04'),
    ALL,
    DOUBT,
  ),
  ending(
    'A phase is interrupted in mid-session',
    '09:09:58',
    fair('09:09', { nextPhase: null }),
    ALL,
    DOUBT,
  ),
  ending(
    'A phase is interrupted before a close that is still to come',
    '11:59:58',
    { ...open, next: { ...open.next, at: '2026-12-21T12:05:00+08:00' } },
    TRADING,
    DOUBT,
  ),
  ending(
    'A phase ends with nothing known to follow',
    '11:59:58',
    { ...open, next: null },
    TRADING,
    DOUBT,
  ),
  ending(
    'The next phase adds nothing to `permits`',
    '09:09:58',
    narrowed(fair('09:09'), 'cancel'),
    'cancel',
    '',
  ),
  ending(
    'Continuous trading takes no auction order',
    '09:09:58',
    fair('09:09', { nextPhase: 'continuous' }),
    ALL,
    TRADING,
  ),
  ending(
    'A window for cancels takes nothing else',
    '09:09:58',
    fair('09:09', { nextPhase: 'cancel-only' }),
    ALL,
    'cancel',
  ),
  ending(
    'A pre-opening takes all four',
    '09:09:58',
    fair('09:09', { nextPhase: 'pre-opening' }),
    ALL,
    ALL,
  ),
  ending('A phase is carried over for one minute', '09:10:58', fair('09:09'), 'auction', DOUBT),
  scene('A phase is not carried past the next', '09:13:00', ({ begin, ask }) => {
    begin(fair('09:09'));
    ask(100, DOUBT);
  }),
];

/** Rule 6. */
const CANCELS = [
  scene('Doubt sends a cancel at lunch', '12:10:00', ({ begin, ask }) => {
    begin(fair('12:10'));
    ask(4900, '');
    ask(5000, DOUBT);
  }),
  scene('And for a contract that has expired', '10:00:00', ({ begin, ask }) => {
    begin(open);
    ask(4900, '', '2026-11');
    ask(5000, DOUBT, '2026-11');
  }),
  ending('A symbol that cannot be read', '10:00:00', open, DOUBT, DOUBT, { symbol: 'HSI?Z6' }),
  ending(
    'A symbol that cannot be placed, while HSI is at lunch',
    '12:10:00',
    fair('12:10'),
    DOUBT,
    DOUBT,
    { symbol: 'XYZZ6' },
  ),
  standing(
    '`cancelInDoubt` sends a cancel with no phase',
    '09:00:00',
    heldFromTheStart('09:00'),
    'cancel',
  ),
  standing(
    'And in a phase that takes none',
    '09:11:00',
    fair('09:11', { cancelInDoubt: true }),
    'auction cancel',
  ),
  ending(
    'And after a close',
    '11:59:58',
    fair('10:00', { cancelInDoubt: true }),
    TRADING,
    'cancel',
  ),
  ending(
    'But not for a contract that has expired',
    '2026-12-30T15:59:58',
    expiryHalted('15:30'),
    'cancel',
    '',
    '2026-12',
  ),
  ending(
    'A hold that is due lets a cancel go',
    '08:44:58',
    heldFromTheStart('08:44'),
    '',
    'cancel',
  ),
  ending(
    'But not for a month that is not listed',
    '08:44:58',
    heldFromTheStart('08:44'),
    '',
    '',
    '2027-07',
  ),
];

/** Rule 7. */
const CLASSES = [
  ending(
    'A halt of one class begins with no message',
    '09:59:58',
    stocks('09:59'),
    TRADING,
    DOUBT,
    { contract: '2026-12', class: 'TCH' },
  ),
  ending('Another class trades on', '09:59:58', stocks('09:59'), TRADING, TRADING, {
    contract: '2026-12',
    class: 'HKB',
  }),
  ending(
    'A halted class, in a phase that a report has left with nothing',
    '10:00:01',
    { ...stocks('09:59'), permits: [], acceptsOrders: false },
    DOUBT,
    DOUBT,
    { contract: '2026-12', class: 'TCH' },
  ),
  ending('A class that the message lacks', '09:59:58', stocks('09:59'), DOUBT, DOUBT, {
    contract: '2026-12',
    class: 'XYZ',
  }),
  standing(
    'A well-known class that the message lacks',
    '10:00:00',
    stocks('09:59', { classes: ['HKB'], classHalts: [] }),
    DOUBT,
    TCH,
  ),
  standing('It is in doubt whatever its contract', '10:00:00', stocks('09:59'), DOUBT, {
    contract: '2026-11',
    class: 'XYZ',
  }),
  standing('And at lunch', '12:10:00', stocks('12:10'), DOUBT, {
    contract: '2026-12',
    class: 'XYZ',
  }),
  standing(
    'A halted class is not the first in the list',
    '10:00:01',
    stocks('09:59', {
      classHalts: ['HKB', 'TCH'].map((code) => ({ ...stocks('09:59').classHalts[0], class: code })),
    }),
    DOUBT,
    TCH,
  ),
  standing(
    'A halted class takes no cancel for a month that has expired',
    '10:00:01',
    stocks('09:59'),
    '',
    { ...TCH, contract: '2026-11' },
  ),
  standing('Nor at lunch', '12:10:00', stocks('12:10'), '', TCH),
  ending('Nor once lunch is due', '11:59:58', stocks('11:59'), 'cancel', '', TCH),
  standing(
    'It takes one whenever rule 6 allows',
    '12:10:00',
    stocks('12:10', { cancelInDoubt: true }),
    'cancel',
    TCH,
  ),
];

export const ORDER_CASES = [...CONTRACTS, ...PHASES, ...CANCELS, ...CLASSES];
