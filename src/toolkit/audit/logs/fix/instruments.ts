import { BadInputError } from '../../../../core/base/errors.js';
import { quote } from '../../../../core/base/printable.js';
import { spellingOf } from '../../../../core/orders/symbol-forms.js';
import { kindNamed } from '../../../files/security-kinds.js';
import type { LoggedInstrument, OrderEntry } from '../log-entry.js';
import { TAGS, type Tag } from './dictionary.js';
import type { Fields } from './message.js';

function nameIn(fields: Fields, tag: Tag): string | undefined {
  const name = fields.get(tag);
  return name === '[N/A]' || name === 'N/A' ? undefined : name;
}

/** A CFI code (ISO 10962) comes first. Its M and X say nothing. */
function kindIn(fields: Fields): LoggedInstrument['kind'] {
  const category = fields.get(TAGS.CFICode)?.[0];
  if (category === 'F') return 'future';
  if (category === 'O') return 'option';
  return category && 'ECDRI'.includes(category)
    ? 'other'
    : kindNamed(fields.get(TAGS.SecurityType));
}

function rightIn(fields: Fields, kind: LoggedInstrument['kind']): LoggedInstrument['right'] {
  const putOrCall = fields.get(TAGS.PutOrCall);
  if (putOrCall === undefined || kind === 'future' || kind === 'other') return undefined;
  if (putOrCall === '1') return 'call';
  if (putOrCall !== '0')
    throw new BadInputError(`Expected 0 or 1 in tag ${TAGS.PutOrCall}, not ${quote(putOrCall)}.`);
  // Some engines fill in every field, and a future's right and strike are then zeros.
  return Number(fields.get(TAGS.StrikePrice)) === 0 ? undefined : 'put';
}

function instrumentIn(fields: Fields, symbol: string | undefined): LoggedInstrument {
  const [contract, day] = [fields.get(TAGS.MaturityMonthYear), fields.get(TAGS.MaturityDay)];
  const ofDay =
    day && contract?.length === 'YYYYMM'.length ? contract + day.padStart(2, '0') : undefined;
  const kind = kindIn(fields);
  return {
    symbol,
    id: nameIn(fields, TAGS.SecurityID),
    contract,
    date: fields.get(TAGS.MaturityDate) ?? ofDay,
    right: rightIn(fields, kind),
    strike: fields.get(TAGS.StrikePrice),
    kind,
    exchange: fields.get(TAGS.SecurityExchange) ?? fields.get(TAGS.ExDestination),
  };
}

/**
 * The instrument, or for a multileg order its legs. The order's own symbol is then often a
 * strategy's name, so it is kept only if it names a contract.
 */
export function instrumentsIn(
  fields: Fields,
  ifUnnamed: string | undefined,
): OrderEntry['instruments'] {
  const symbol = nameIn(fields, TAGS.Symbol);
  const whole = instrumentIn(fields, symbol);
  const [first, ...others] = (fields.legs ?? []).map((leg) => {
    const own = instrumentIn(leg, nameIn(leg, TAGS.Symbol));
    const isNamed = own.symbol ?? own.id;
    return { ...own, ...(!isNamed && { symbol }), exchange: own.exchange ?? whole.exchange };
  });
  if (first) return [first, ...others, ...(spellingOf(symbol ?? '')?.contract ? [whole] : [])];
  return [(symbol ?? whole.id) ? whole : { ...whole, symbol: ifUnnamed }];
}
