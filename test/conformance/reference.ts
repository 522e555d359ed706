import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { dayOf, formatDay, isWeekend } from '../../src/core/base/time.js';
import { checkedReport } from '../../src/core/engine/inputs/reports.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import {
  checkOrder,
  contracts,
  parseSymbol,
  products,
  schedule,
  stateAt,
  withAmendments,
} from '../../src/index.js';
import { readHolidayFeed } from '../../src/toolkit/amendments/holidays/feed.js';
import { readTextFile } from '../../src/toolkit/files/read-file.js';
import { hoursOf } from '../support/storms.js';

export const rowsOf = (folder, name) =>
  parse(readFileSync(join(folder, name)), { columns: true, bom: true });

const rulebook = new Rulebook();
/** An ordinary day and an eve under the hours of the reference table. */
const [TODAY, EVE] = ['2026-08-05', '2026-12-24'];

export function* productChecks(folder) {
  const rows = rowsOf(folder, 'products.csv');
  const all = new Map(products('all').map((product) => [product.id, product]));
  const listed = new Map(products(TODAY).map((product) => [product.id, product]));
  yield ['the ids', [...all.keys()].sort(), rows.map(({ id }) => id).sort()];
  for (const row of rows) {
    const { id } = row;
    const { listedFrom, listedBasis, goneBy } = all.get(id);
    if (row.listed_basis === 'inferred' && listedBasis === 'published') {
      console.log(
        `note: ${id} is listed from ${listedFrom} (published), in place of the table's inferred ${row.listed_from}`,
      );
    } else {
      yield [
        `${id}'s listing`,
        [listedFrom ?? '2012-03-05', listedBasis ?? 'before coverage'],
        [row.listed_from, row.listed_basis],
      ];
    }
    yield [`${id}'s withdrawal`, [goneBy ?? '', listed.has(id)], [row.gone_by, !row.gone_by]];
    if (row.gone_by) continue;

    const day = schedule(id, TODAY);
    const hours = ['pre-open', 'day', 'after-hours'].map((state) =>
      hoursOf(day, [state]).replace('none', ''),
    );
    yield [`${id}'s hours`, hours, [row.pre_open, row.day_sessions, row.after_hours]];
    const eve = hoursOf(schedule(id, EVE));
    yield [`${id}'s eve`, eve === hoursOf(day) ? 'full day' : eve.slice(-5), row.eve_close];
    yield [
      `${id} on a holiday`,
      schedule(id, '2026-10-01').sessions.length > 0 ? 'yes' : 'no',
      row.holiday_trading,
    ];
    const closeAfter = (date) => {
      const [{ contract, lastTradingDay }] = contracts(id, date);
      return hoursOf(schedule(id, lastTradingDay, { contract })).slice(-5);
    };
    const [summer, winter] = [TODAY, '2026-11-02'].map(closeAfter);
    yield [
      `${id}'s last-day close`,
      summer === winter ? summer : `${summer} in BST, else ${winter}`,
      row.expiring_contract_closes,
    ];
  }
}

export function* expiryChecks(folder) {
  const members = (group, date) =>
    rowsOf(folder, 'products.csv')
      .filter(
        ({ id, expiry_group }) =>
          expiry_group === group &&
          rulebook.listedBetween(dayOf(date)).some((product) => product.id === id),
      )
      .map(({ id }) => id);
  const check = function* (group, contract, lastTradingDay, settlement) {
    const ids = members(group, lastTradingDay);
    yield [`${group} ${contract} has a product`, ids.length > 0, true];
    for (const id of ids) {
      const expected = {
        contract,
        lastTradingDay,
        finalSettlementDay: settlement || null,
        provisional: false,
      };
      yield [`${id} ${contract}`, contracts(id, lastTradingDay)[0], expected];
    }
  };
  for (const row of rowsOf(folder, 'expiries.csv'))
    yield* check(row.group, row.contract_month, row.last_trading_day, row.final_settlement_day);
  for (const row of rowsOf(folder, 'expiries-weekly.csv'))
    yield* check('WEEKLY', row.expiry_day, row.expiry_day, row.final_settlement_day);
}

export function* listingChecks(folder) {
  for (const row of rowsOf(folder, 'listed-months.csv')) {
    const listed = contracts(row.product, row.date).map(({ contract }) => contract);
    yield [`${row.product}'s months on ${row.date}`, listed.join(' '), row.contracts];
  }
}

export function* symbolChecks(folder) {
  for (const { symbol, meaning } of rowsOf(folder, 'symbols.csv')) {
    // A meaning that names no contract, as for Futu's main one, has nothing to compare.
    const [stated, year] = /^\S+ (\d{4})-[\d-]+( (call|put) \d+)?/.exec(meaning) ?? [];
    if (stated)
      yield [
        symbol,
        Object.values(parseSymbol(symbol, `${Math.min(year, 2027)}-01-02`)).join(' '),
        stated,
      ];
  }
  const at = Date.parse('2026-12-21T10:00+08:00');
  for (const { symbol, contract_given: given, form, ...row } of rowsOf(
    folder,
    'order-symbols.csv',
  )) {
    const read = given ? stateAt(symbol, at, given) : parseSymbol(symbol, at);
    const { product, contract, right, strike, farContract } = read;
    const fields = [product, contract, right, strike, farContract, read.class];
    yield [`${form}: ${symbol}`, fields.map((field) => `${field ?? ''}`), Object.values(row)];
  }
  for (const { ib_symbol: symbol, product } of rowsOf(folder, 'ib-symbols.csv'))
    yield [`Interactive Brokers' ${symbol}`, rulebook.product(symbol).id, product];
  for (const { code, listed_2025_07: listed } of rowsOf(folder, 'stock-futures.csv'))
    yield [code, checkOrder({ symbol: `${code}Z6`, action: 'limit' }, at).ok, listed === 'yes'];
}

const FAMILIES = {
  'Hang Seng index products': ['hang-seng-futures', 'hang-seng-options', 'total-return'],
  metals: ['precious-metals', 'london-minis'],
  currency: ['currencies'],
  MSCI: ['msci'],
};

/** What a cell of the special-days table says about one product, if anything. */
function shapeStated(row, { family, hours }) {
  const clauses = `${row.ordinary_products}; ${row.holiday_trading_products}`.split('; ');
  const own = clauses.find((clause) =>
    Object.entries(FAMILIES).some(
      ([name, families]) => clause.startsWith(name) && families.includes(family),
    ),
  );
  const cell = own ?? (hours.holidayTrading ? row.holiday_trading_products : row.ordinary_products);
  if (!own && /:/.test(cell)) return undefined;
  if (/closed|morning only/.test(cell)) return cell;
  return /no after-hours/.test(cell) ? 'day only' : cell === 'trades' ? 'trades' : 'ordinary';
}

export function* calendarChecks(folder) {
  for (const row of rowsOf(folder, 'special-days.csv')) {
    for (const product of products(row.date)) {
      const { day, afterHours, eveCloses } = product.hours;
      const shape = shapeStated(row, product);
      const expected = {
        closed: 'none',
        'morning only': `${day[0].slice(0, 5)}-${eveCloses}`,
        'day only': day.join(' '),
        trades: day.join(' '),
        ordinary: [...day, afterHours].join(' ').trim(),
      }[shape];
      const actual = hoursOf(
        schedule(product.id, row.date),
        shape === 'trades' ? ['day'] : undefined,
      );
      if (shape) yield [`${product.id} on ${row.date} (${row.kind})`, actual, expected];
    }
  }

  const weekdays = (days) =>
    days
      .filter((day) => !isWeekend(day))
      .sort((a, b) => a - b)
      .map(formatDay);
  const holidays = weekdays([...rulebook.calendar.facts.holidays.keys()]);
  yield [
    'the general holidays',
    holidays,
    weekdays(rowsOf(folder, 'holidays/hong-kong.csv').map(({ date }) => dayOf(date))),
  ];
  for (const name of readdirSync(join(folder, 'holidays/1823'))) {
    const path = join(folder, 'holidays/1823', name);
    const feed = weekdays(readHolidayFeed(readTextFile(path)).map(({ day }) => day));
    const years = new Set(feed.map((date) => date.slice(0, 4)));
    yield [name, feed, holidays.filter((date) => years.has(date.slice(0, 4)))];
    yield [`${name} as an amendment`, withAmendments(path).schedule('HSI', feed[0]).sessions, []];
  }
}

export function* omdChecks(folder) {
  const reportOf = (at, numbers) => checkedReport({ at, receivedAt: at, ...numbers }, rulebook);
  for (const { kind, code, meaning, status } of rowsOf(folder, 'omd-d-codes.csv')) {
    if (kind === 'state') {
      const report = reportOf(TODAY, { omdState: Number(code), omdMarket: 34 });
      yield [`state ${code}`, report.status ?? '', status];
      continue;
    }
    // The row names some of the market's products, and a withdrawn one is looked for in its time.
    const named = meaning.split(/[^\w-]+/).filter((word) => rulebook.isProduct(word));
    for (const id of named) {
      const at = rulebook.product(id).facts.goneBy ? '2018-06-01T10:00:00+08:00' : TODAY;
      const { products } = reportOf(at, { omdState: 3, omdMarket: Number(code) });
      yield [`${id} is in market ${code}`, products?.includes(id), true];
    }
  }
}
