import {
  ALL,
  caseFile,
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

const ABOUT = [
  'Cases for a gateway that reads HKATS symbols, as docs/orders.md describes them.',
  'Each of `symbols` is read in the given `year`. It names `product` and `contract`, and perhaps a `class` and a `farContract`. If `product` is null, no reading of it may let an order go.',
  'Each of `cases` is played as those of gateway-cases.json are, but here the gateway must read the `symbol` of a step.',
];

const symbol = (text, product, contract, more) => ({
  symbol: text,
  year: 2026,
  product,
  contract,
  ...more,
});
const months = (letters, text, product) =>
  [...letters].map((letter, index) =>
    symbol(text(letter), product, `2027-${`${index + 1}`.padStart(2, '0')}`),
  );

const SYMBOLS = [
  ...months('FGHJKMNQUVXZ', (letter) => `HSI${letter}7`, 'HSI'),
  symbol('MHIZ6', 'MHI', '2026-12'),
  symbol('HB3H7', 'HB3', '2027-03'),
  symbol('HSIZ26', 'HSI', '2026-12'),
  symbol('HSIF6', 'HSI', '2026-01'),
  symbol('HSIZ0', 'HSI', '2030-12'),
  symbol('HSIH5', 'HSI', '2035-03'),
  symbol('HSIZ6', 'HSI', '2036-12', { year: 2027 }),
  ...months('ABCDEFGHIJKL', (letter) => `HSI25400${letter}7`, 'HSI-OPT'),
  ...months('MNOPQRSTUVWX', (letter) => `HHI9000${letter}7`, 'HHI-OPT'),
  symbol('CUS7.12L6', 'CUS-OPT', '2026-12'),
  symbol('PHS25400L6', 'PHS', '2026-12'),
  symbol('XHH9000C7', 'XHH', '2027-03'),
  symbol('HSI25400L6W24', 'HSI-WEEKLY', '2026-12-24'),
  symbol('HHI9000M7W08', 'HHI-WEEKLY', '2027-01-08'),
  symbol('HTI5500A7W8', 'HTI-WEEKLY', '2027-01-08'),
  symbol('HSI25400W7W05', 'HSI-WEEKLY', '2027-11-05'),
  symbol('HSIZ6/F7', 'HSI', '2026-12', { farContract: '2027-01' }),
  symbol('HSIZ6/HSIH7', 'HSI', '2026-12', { farContract: '2027-03' }),
  symbol('TCHZ6', 'STOCK-FUTURES', '2026-12', { class: 'TCH' }),
  symbol('A50F7', 'STOCK-FUTURES', '2027-01', { class: 'A50' }),
  symbol('TCHZ6/F7', 'STOCK-FUTURES', '2026-12', { class: 'TCH', farContract: '2027-01' }),
  ...[
    '',
    'HS',
    'HSIZ',
    'HSIA7',
    'HSIZ6X',
    'XHSIZ6',
    'HSIZ666',
    'HSI Z6',
    'HSIZ6\nHSIZ6',
    'HSIZ\u0666',
    'HSIZ6/',
    'HSIZ6/Z6',
    'HSIF7/Z6',
    'HSIZ6/MHIF7',
    'HSIZ6/F7/G7',
    'HSI25400Z6',
    'HSI25400L',
    'HSI25400L66',
    'HSI.5L6',
    'HSI254.L6',
    'HSI1234567L6',
    'HSI25400L6W',
    'HSI25400L6W00',
    'HSI25400B7W29',
    'HSI25400L6/A7',
    'MHI25400L6W24',
    'TCH500L6',
    'XYZZ6',
  ].map((text) => symbol(text, null)),
];

const [SPREAD, open] = [{ symbol: 'HSIZ6/F7' }, fair('10:00')];
const [options, weekly] = ['HSI-OPT', 'HSI-WEEKLY'].map((id) => day('2026-12-21', [], id)('10:00'));

const CASES = [
  scene('A future is checked by its month', '10:00:00', ({ begin, ask }) => {
    begin(open);
    ask(100, TRADING, { symbol: 'HSIZ6' });
    ask(100, '', { symbol: 'HSIX6' });
    ask(100, '', { symbol: 'HSIN7' });
  }),
  standing('An option is not its future', '10:00:00', open, DOUBT, { symbol: 'HSI25400L6' }),
  scene('A weekly option is not the monthly one', '10:00:00', ({ begin, ask }) => {
    begin(options);
    ask(100, TRADING, { symbol: 'HSI25400L6' });
    ask(100, DOUBT, { symbol: 'HSI25400L6W24' });
  }),
  scene('A weekly option is checked by its day', '10:00:00', ({ begin, ask }) => {
    begin(weekly);
    ask(100, TRADING, { symbol: 'HSI25400X6W24' });
    ask(100, '', { symbol: 'HSI25400X6W18' });
  }),
  scene(
    "A symbol's year counts from the service's",
    '2027-01-04T10:00:00',
    ({ begin, ask }) => {
      begin(day('2027-01-04')('10:00', { contractsBasis: 'inferred' }));
      ask(100, TRADING, { symbol: 'HSIF7' });
      ask(100, DOUBT, { symbol: 'HSIZ6' });
    },
    -30 * 86_400_000,
  ),
  ending(
    'A spread ends with its near month',
    '2026-12-30T15:59:58',
    expiry('15:59'),
    TRADING,
    '',
    SPREAD,
  ),
  standing('A spread needs its far month too', '10:00:00', open, '', { symbol: 'HSIZ6/N7' }),
  scene('A spread takes only a cancel in a pre-opening', '09:00:00', ({ begin, ask }) => {
    begin(fair('09:00'));
    ask(100, ALL, { symbol: 'HSIZ6' });
    ask(100, 'cancel', SPREAD);
  }),
  ending(
    'It takes nothing once the allocation is due',
    '09:09:58',
    fair('09:09'),
    'cancel',
    '',
    SPREAD,
  ),
  standing('Nor in the allocation', '09:11:00', fair('09:11'), '', SPREAD),
  scene("A stock future's symbol names its class", '10:00:01', ({ begin, ask }) => {
    begin(stocks('09:59'));
    ask(100, DOUBT, { symbol: 'TCHZ6' });
    ask(100, DOUBT, { symbol: 'TCHZ6/F7' });
    ask(100, TRADING, { symbol: 'HKBZ6' });
  }),
  standing(
    'A class that only the message knows is read',
    '10:00:00',
    stocks('09:59', { classes: ['NEW'] }),
    TRADING,
    { symbol: 'NEWZ6' },
  ),
  standing('A stock option is not a stock future', '10:00:00', stocks('09:59'), DOUBT, {
    symbol: 'HKB100L6',
  }),
];

export const symbolCases = () => caseFile({ about: ABOUT, symbols: SYMBOLS, cases: CASES });
