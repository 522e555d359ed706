import type { Instant } from '../../base/time.js';
import { storedNameOf } from '../../orders/stock-classes.js';
import {
  ALL_PRODUCTS,
  DECISION_TOPIC,
  END_OF_DAY_TOPIC,
  isReportTopic,
  RESUME_TOPIC,
} from './kinds.js';
import { type Entry, isHalt, lastBy, type Tracks } from './tracks.js';

/** The halts of one class that are in force at an instant, each with its `class.halt` event. */
export function haltsOfClass(tracks: Tracks, code: string, at: Instant): Entry[] {
  const lastOn = (topic: string, scope = storedNameOf(code)): Entry | undefined =>
    lastBy(tracks.entriesOn(topic, scope), at);
  const lifters = [lastOn(RESUME_TOPIC), lastOn(END_OF_DAY_TOPIC, ALL_PRODUCTS)];
  const reports = tracks.topics
    .filter(isReportTopic)
    .flatMap((topic) => lastOn(topic) ?? [])
    .filter(({ place }) => lifters.every((lifter) => !lifter || lifter.place < place));
  return [lastOn(DECISION_TOPIC) ?? [], reports]
    .flat()
    .filter(isHalt)
    .flatMap((entry) =>
      entry.classEvents
        .filter((event) => event.class === code)
        .map((event) => ({ ...entry, event })),
    );
}
