import type { ClassEvent, InputEvent } from '../../../../machines/context.js';
import { type Instant, NEVER } from '../../base/time.js';
import { END_OF_DAY_LEVEL, type HaltKind, STATUSES } from '../../base/vocabulary.js';
import { classInStoredName, STOCK_FUTURES } from '../../orders/stock-classes.js';
import type { Input, OverrideInput, ReportInput } from '../../protocol/input.js';
import { OMD_HALT_KINDS, OMD_SECOND_STOCK_MARKET } from '../../rulebook/data/omd-codes.js';
import type { Product } from '../../rulebook/rulebook.js';

/** The products that an input is for. With no products and no family, it is for every product. */
export type Scope = Pick<OverrideInput, 'products' | 'family'>;

/** What the engine must know about one kind of input. */
interface Kind<Own extends Input> {
  /** When it takes effect. */
  time(input: Own): Instant;
  /** What a product's statechart is sent. */
  event(input: Own, at: Instant): InputEvent | undefined;
  /** What it is sent about each class of stock futures that the input names. */
  classEvent(input: Own, at: Instant): Omit<ClassEvent, 'class'> | undefined;
  /** Sorts the inputs of one instant, so that the order in which they are stored never matters. */
  rank(input: Own): string;
  scope(input: Own): Scope;
  /**
   * The input's topics. Of a product's inputs on one topic before a day begins, only the last
   * affects that day.
   */
  topics(input: Own): readonly string[];
  /** The earliest instant whose state it can change. */
  earliestEffect(at: Instant): Instant;
  /** How long after its earliest effect an input can arrive without counting as late. */
  readonly usualDelayMs: number;
}

const DECISION_TOPIC = 'decision';
/**
 * Resumes have a topic of their own. No other decision ends a reported halt, so the last resume
 * matters even after a later decision.
 */
const RESUME_TOPIC = 'resume';
export const isReport = ({ kind }: Input): boolean => kind === 'exchange-status';
export const isReportTopic = (topic: string): boolean => topic.startsWith('report');

/** An instant as text that sorts as the instant does. */
const sortable = (at: Instant): string => `${1e15 + at}`.padStart(16, '0');

/**
 * A report's level and instrument. A whole market has no instrument type, whatever number is sent.
 */
function levelNumbersOf({ omdLevel, omdInstrument = 0 }: ReportInput): string {
  if (omdLevel === undefined) return '';
  const isWhole = omdLevel === 1 || omdLevel === END_OF_DAY_LEVEL;
  return isWhole ? `${omdLevel}` : `${omdLevel}/${omdInstrument}`;
}

/** Stock futures have two markets, and the opening of one must not lift a halt of the other. */
function levelOf(report: ReportInput): string {
  const { omdMarket, products } = report;
  const isApart = omdMarket === OMD_SECOND_STOCK_MARKET && products?.includes(STOCK_FUTURES);
  return levelNumbersOf(report) + (isApart ? `@${omdMarket}` : '');
}

const haltKindOf = ({ status, omdState = 0 }: ReportInput): HaltKind | undefined =>
  status === 'halted' ? OMD_HALT_KINDS[omdState] : undefined;

const EVERY_PRODUCT: Scope = {};
const statedTime = ({ at }: Input): Instant => Date.parse(at);

const KINDS: { readonly [Name in Input['kind']]: Kind<Extract<Input, { kind: Name }>> } = {
  warning: {
    time: statedTime,
    event: ({ signal, action }, at) => ({ type: `${signal}.${action}`, signal, at }),
    classEvent: () => undefined,
    // Starts come before ends, which keeps a storm unbroken.
    rank: ({ action, signal }) => `${{ on: 0, off: 1 }[action]}${signal}`,
    scope: () => EVERY_PRODUCT,
    topics: ({ signal }) => [signal],
    earliestEffect: (at) => at,
    usualDelayMs: 0,
  },
  override: {
    time: statedTime,
    event: ({ action, until, reason }, at) => ({
      type: `exchange.${action}`,
      at,
      until: until ? Date.parse(until) : undefined,
      note: reason,
    }),
    classEvent: ({ action, reason }, at) => ({
      type: action === 'halt' ? 'class.halt' : 'class.resume',
      at,
      note: reason,
      level: undefined,
    }),
    // Of two decisions at one instant, the stricter is applied last, and so prevails.
    rank: ({ action }) => `${{ resume: 2, open: 3, halt: 4, close: 5 }[action]}`,
    scope: (input) => input,
    topics: ({ action }) =>
      action === 'resume' ? [DECISION_TOPIC, RESUME_TOPIC] : [DECISION_TOPIC],
    earliestEffect: (at) => at,
    usualDelayMs: 0,
  },
  'exchange-status': {
    // A report describes the past, so it takes effect by its arrival even if it is dated later.
    time: ({ at, receivedAt }) => Math.min(Date.parse(at), Date.parse(receivedAt)),
    event: (input, at) =>
      input.omdLevel === END_OF_DAY_LEVEL
        ? { type: 'reports.end', at }
        : {
            type: `report.${input.status}`,
            status: input.status,
            level: levelOf(input),
            haltKind: haltKindOf(input),
            at,
          },
    classEvent: (input, at) => ({
      type: input.status === 'halted' ? 'class.halt' : 'class.resume',
      at,
      note: `The Exchange reports ${input.status}`,
      level: levelOf(input),
      haltKind: haltKindOf(input),
    }),
    // Two statuses can share one tick of a relay's clock, so such reports sort by their arrival.
    rank: ({ receivedAt, status }) =>
      `6${sortable(Date.parse(receivedAt))}${STATUSES.indexOf(status)}`,
    scope: (input) => input,
    topics: (input) => [`report ${levelOf(input)}`],
    earliestEffect: (at) => at,
    // A relay dates its reports by the Exchange's clock, so each is a little late.
    usualDelayMs: 5000,
  },
  withdrawal: {
    time: statedTime,
    event: () => undefined,
    classEvent: () => undefined,
    rank: () => '7',
    // A withdrawal affects whatever it withdraws, which can be any input at any time.
    scope: () => EVERY_PRODUCT,
    topics: () => [],
    earliestEffect: () => -NEVER,
    usualDelayMs: 0,
  },
};

const kindOf = (input: Input): Kind<Input> => KINDS[input.kind];

/** When an input takes effect. */
export const timeOf = (input: Input): Instant => kindOf(input).time(input);

export const eventOf = (input: Input): InputEvent | undefined =>
  kindOf(input).event(input, timeOf(input));

/** Text by which inputs sort into the order in which a statechart meets them. */
export const sortKeyOf = (input: Input): string =>
  sortable(timeOf(input)) + kindOf(input).rank(input) + input.id;

export const topicsOf = (input: Input): readonly string[] => kindOf(input).topics(input);

export const earliestEffectOf = (input: Input): Instant =>
  kindOf(input).earliestEffect(timeOf(input));

/**
 * Whether an input arrived after it took effect, by more than the usual delay, and so may overturn
 * what was published.
 */
export const isLate = (input: Input): boolean =>
  earliestEffectOf(input) + kindOf(input).usualDelayMs < Date.parse(input.receivedAt);

/** A relay's clock may be this far ahead of ours without anyone being told. */
const RELAY_TOLERANCE_MS = 2000;

/** How far ahead of its arrival a report is dated, if that is more than clocks usually differ. */
export function leadOf(input: Input): number | undefined {
  const leadMs = statedTime(input) - timeOf(input);
  return leadMs > RELAY_TOLERANCE_MS ? leadMs : undefined;
}

/** The id of a product, or for a class, of the product that it is part of. */
const wholeOf = ({ id, classOf }: Product): string => classOf ?? id;

/** Whether a scope takes in the whole of a product. */
export function isInScope(product: Product, { products, family }: Scope): boolean {
  if (!products && !family) return true;
  return family === product.facts.family || (products?.includes(wholeOf(product)) ?? false);
}

/** The codes of the classes of stock futures that an input names. */
export const classesIn = (input: Input): string[] =>
  kindOf(input)
    .scope(input)
    .products?.flatMap((name) => classInStoredName(name) ?? []) ?? [];

export const isAboutWhole = (input: Input, product: Product): boolean =>
  isInScope(product, kindOf(input).scope(input));

/** Whether an input is about the whole of a product, or for a class, about that class by name. */
export const isAbout = (input: Input, product: Product): boolean =>
  product.classOf ? classesIn(input).includes(product.id) : isAboutWhole(input, product);

/** Whether a product's statechart is sent anything for an input. */
export const appliesTo = (input: Input, product: Product): boolean =>
  isAboutWhole(input, product) ||
  (product.classes ? classesIn(input).length > 0 : isAbout(input, product));

/** An event for each class that an input names. */
export function classEventsOf(input: Input): ClassEvent[] {
  const event = kindOf(input).classEvent(input, timeOf(input));
  return event ? classesIn(input).map((code) => ({ ...event, class: code })) : [];
}

export const ALL_PRODUCTS = 'all';

/** The scopes of an input's tracks: `all`, or its products' ids and `family NAME`. */
export function scopeNamesOf(input: Input): string[] {
  const { products, family } = kindOf(input).scope(input);
  if (!products && !family) return [ALL_PRODUCTS];
  return [...new Set(products), ...(family ? [`family ${family}`] : [])];
}

/** The scopes that cover the whole of a product: `all`, its family and its id. */
export const scopeNamesFor = (product: Product): string[] => [
  ALL_PRODUCTS,
  `family ${product.facts.family}`,
  wholeOf(product),
];
