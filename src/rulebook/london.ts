import { type Day, instantAt, minuteOf } from '../base/time.js';

/** Made on first use, since loading a zone takes longer than most commands do. */
let londonHour: Intl.DateTimeFormat | undefined;

/** Whether London is on summer time during Hong Kong's evening, when it is noon in UTC. */
export function isBritishSummerTime(day: Day): boolean {
  londonHour ??= new Intl.DateTimeFormat('en-GB', {
    timeZone: 'Europe/London',
    hour: 'numeric',
    hourCycle: 'h23',
  });
  return Number(londonHour.format(instantAt(day, minuteOf('20:00')))) > 12;
}
