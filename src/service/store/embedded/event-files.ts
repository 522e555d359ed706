import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CursorGoneError } from '../../../core/base/errors.js';
import {
  EVENTS_IN_A_PAGE,
  type EventPage,
  eventIn,
  type SessionEvent,
} from '../../../core/protocol/session-event.js';
import { compareCursors, EVENTS_KEPT, type EventMark, eventMarkIn } from '../event-mark.js';
import { readIfPresent, replaceFile } from './data-folder.js';

const EVENTS_IN_A_FILE = 500;
const LATEST = 'latest';

/** Named texts: the files of a folder, or for a drill, memory. */
interface Shelf {
  keys(): Iterable<string>;
  get(name: string): string | undefined;
  set(name: string, text: string): void;
  delete(name: string): void;
}

function shelfIn(folder: string): Shelf {
  const pathOf = (name: string): string => join(folder, `${name}.ndjson`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return {
    keys: () => readdirSync(folder).flatMap((file) => /^(.+)\.ndjson$/.exec(file)?.[1] ?? []),
    get: (name) => readIfPresent(pathOf(name)),
    set: (name, text) => replaceFile(pathOf(name), text),
    delete: (name) => rmSync(pathOf(name)),
  };
}

/**
 * The session events, a line each, with none held in memory. A file's first line is the cursor that
 * its events follow, and a full file is named by that cursor. The latest file ends with the mark, so
 * one write replaces both.
 */
export class EventFiles {
  private readonly shelf: Shelf;

  constructor(dataFolder: string | null) {
    this.shelf = dataFolder === null ? new Map() : shelfIn(join(dataFolder, 'events'));
  }

  get mark(): EventMark | undefined {
    const line = this.linesOf(LATEST).at(-1);
    return line === undefined ? undefined : eventMarkIn(line, `The end of events/${LATEST}.ndjson`);
  }

  append(events: readonly SessionEvent[], mark: EventMark): void {
    const last = this.mark;
    let lines = last ? this.linesOf(LATEST).slice(0, -1) : [mark.cursor];
    if (last && lines.length > EVENTS_IN_A_FILE) {
      this.shelf.set(`${lines[0]}`, lines.join('\n'));
      for (const name of this.fullFiles().slice(0, -EVENTS_KEPT / EVENTS_IN_A_FILE))
        this.shelf.delete(name);
      lines = [last.cursor];
    }
    const added = [...events, mark].map((value) => JSON.stringify(value));
    this.shelf.set(LATEST, [...lines, ...added].join('\n'));
  }

  /** @throws CursorGoneError */
  read(after: string | undefined): EventPage | undefined {
    const present = this.mark?.cursor;
    if (after === undefined || after === present)
      return present === undefined ? undefined : { events: [], cursor: present };
    const isNotLater = (first: string | undefined): boolean =>
      first !== undefined && compareCursors(first, after) <= 0;
    const latest = this.linesOf(LATEST).slice(0, -1);
    const name = isNotLater(latest[0]) ? LATEST : this.fullFiles().findLast(isNotLater);
    const lines = name === LATEST ? latest : name ? this.linesOf(name) : [];
    const index = lines.findIndex((line) => line === after || line.includes(`"cursor":"${after}"`));
    if (index < 0) throw new CursorGoneError(after);
    const events = lines
      .slice(index + 1, index + 1 + EVENTS_IN_A_PAGE)
      .map((line) => eventIn(line, `events/${name}.ndjson`));
    const cursor = events.at(-1)?.cursor;
    if (cursor === undefined) throw new CursorGoneError(after);
    return { events, cursor };
  }

  private linesOf(name: string): string[] {
    return this.shelf.get(name)?.trim().split(/\r?\n/) ?? [];
  }

  private fullFiles(): string[] {
    return [...this.shelf.keys()].filter((name) => /^\d+-\d+$/.test(name)).sort(compareCursors);
  }
}
