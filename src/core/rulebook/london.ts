import { IANAZone } from 'luxon';
import { type Day, instantAt, minuteOf } from '../base/time.js';

/** Whether London is on summer time during Hong Kong's evening, when it is noon in UTC. */
export function isBritishSummerTime(day: Day): boolean {
  // The zone is made on first use, since loading it takes longer than most commands. Luxon caches
  // it.
  const london = IANAZone.create('Europe/London');
  return london.offset(instantAt(day, minuteOf('20:00'))) > 0;
}
