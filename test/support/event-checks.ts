/** An event without the two fields in which a live one may differ from a drill's. */
export const gist = ({ late, cursor, ...rest }) => rest;

const PAIRS = {
  'session-opened': ['session', true],
  'session-closed': ['session', false],
  halted: ['hold', true],
  resumed: ['hold', false],
};

/** The first event that repeats another, or that opens what is open or closes what is closed. */
export function faultInEvents(events, { mayRepeatIds = false } = {}) {
  const [ids, isOn] = [new Set(), new Map()];
  for (const event of events) {
    if (ids.has(event.id) && !mayRepeatIds) return `${event.id} comes twice`;
    ids.add(event.id);
    if (event.type === 'gap') isOn.clear();
    const [pair, turnsOn] = PAIRS[event.type] ?? [];
    const key = `${event.product} ${event.class} ${pair}`;
    if (pair && isOn.get(key) === turnsOn) return `${event.id} follows another of its type`;
    isOn.set(key, turnsOn);
  }
  return undefined;
}

/**
 * A reader that saves its cursor with its work, and goes on from it after each crash. `journal`
 * stands for its disk. It returns when the market is closed.
 */
export async function readAndCrash(market, journal, crashes) {
  for (let hasCrashed = true; hasCrashed; ) {
    hasCrashed = false;
    try {
      journal.cursor ??= await market.cursor();
      journal.beganAfter ??= journal.cursor;
      for await (const event of market.events({ after: journal.cursor })) {
        hasCrashed = crashes();
        if (hasCrashed) break;
        journal.events.push(event);
        journal.cursor = event.cursor;
      }
    } catch (error) {
      if (error.name === 'UnreachableError') return;
      if (error.name !== 'CursorGoneError') throw error;
      Object.assign(journal, { cursor: undefined, beganAfter: undefined, events: [] });
      journal.timesGone++;
      hasCrashed = true;
    }
  }
}

export const newJournal = () => ({ events: [], timesGone: 0 });

/** How a reader's journal differs from the store's events since it began, if it does. */
export function faultInJournal({ events, beganAfter, timesGone }, stored, { products, mayBeGone }) {
  if (timesGone > 0 && !mayBeGone) return 'was told that its cursor is gone, with nothing lost';
  if (beganAfter === undefined) return 'has no cursor';
  const due = stored
    .slice(stored.findIndex(({ cursor }) => cursor === beganAfter) + 1)
    .filter(({ product }) => !product || (products?.includes(product) ?? true));
  const index = due.findIndex(({ cursor }, at) => events[at]?.cursor !== cursor);
  if (index >= 0) return `has ${events[index]?.id ?? 'nothing'} in place of ${due[index].id}`;
  return events.length > due.length
    ? `has ${events[due.length].id}, which is not stored`
    : undefined;
}
