import { quote } from '../../core/base/printable.js';
import { formatInstant } from '../../core/base/time.js';
import type { Signal } from '../../core/base/vocabulary.js';
import { isTooFarAhead } from '../../core/engine/inputs/checks.js';
import type { Ignored } from '../../core/engine/inputs/reports.js';
import type { Input, WarningInput } from '../../core/protocol/input.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { parseInstant, type Reading } from '../../core/text/read-dates.js';
import type { Path } from '../../core/text/schema-issue.js';
import { refuse } from '../files/place.js';
import type { YamlFile } from '../files/yaml-file.js';
import { inputFrom, type ScenarioEvent } from './scenario-events.js';
import { warningNamed } from './warnings/warning-names.js';

/** Gathers a file's events as inputs, and checks each against the others. */
export class ScenarioInputs {
  private readonly byId = new Map<string, Input>();
  private readonly firstStarts = new Map<Signal, string>();
  /**
   * Events that end a warning for which no start has been read yet. A later event may supply it.
   */
  private readonly unbegun: { input: WarningInput; isLesser: boolean; place: string }[] = [];
  /** For each cause, the first report that could not be placed. */
  private readonly unplaced = new Map<string, string>();
  private count = 0;

  constructor(
    private readonly reading: Reading,
    private readonly rulebook: Rulebook,
  ) {}

  add(written: ScenarioEvent, yaml: YamlFile, path: Path): void {
    const event = this.withIsoTimes(written, yaml, path);
    this.count++;
    const id = event.id ?? `event-${this.count}`;
    if (this.byId.has(id))
      yaml.refuse([...path, 'id'], `An earlier event has the id ${quote(id)}.`);
    if (event.withdraw && !this.byId.has(event.withdraw))
      yaml.refuse([...path, 'withdraw'], `No earlier event has the id ${quote(event.withdraw)}.`);
    const input = yaml.at(path, () => inputFrom(event, id, this.rulebook));
    if (!input) return;
    if ('ignored' in input) {
      this.noteIgnored(input, yaml.place(path));
      return;
    }
    this.byId.set(id, input);
    if (input.kind !== 'warning') return;
    if (input.action === 'on' && !this.hasBegun(input))
      this.firstStarts.set(input.signal, input.at);

    // An event with a source is from a service's log, and is what happened however odd it looks.
    if (event.source) return;
    if (isTooFarAhead(input))
      yaml.refuse(path, 'A warning cannot arrive more than five minutes before it takes effect.');
    if (this.hasBegun(input)) return;
    const isLesser = !warningNamed(event.signal ?? '').raises;
    this.unbegun.push({ input, isLesser, place: yaml.place(path) });
  }

  finish(): { inputs: Input[]; notices: string[] } {
    for (const { input, isLesser, place } of this.unbegun) {
      if (this.hasBegun(input)) continue;
      if (!isLesser)
        refuse(place, 'The warning ends before it starts: no earlier event turns it on.');
      // A lesser warning, such as No. 3 before any No. 8, has nothing to end.
      this.byId.delete(input.id);
    }
    return { inputs: [...this.byId.values()], notices: [...this.unplaced.values()] };
  }

  private noteIgnored({ ignored, isUnplaced, isUnplacedHalt }: Ignored, place: string): void {
    const cause = `A ${isUnplacedHalt ? 'halt' : 'report'} could not be placed, and changes nothing. ${ignored}`;
    if (isUnplaced && !this.unplaced.has(cause)) this.unplaced.set(cause, `${place}: ${cause}`);
  }

  private withIsoTimes(written: ScenarioEvent, yaml: YamlFile, path: Path): ScenarioEvent {
    const event = { ...written };
    for (const key of ['at', 'arrives', 'until'] as const) {
      const time = written[key];
      if (time)
        event[key] = formatInstant(yaml.at([...path, key], () => parseInstant(time, this.reading)));
    }
    return event;
  }

  private hasBegun({ signal, at }: WarningInput): boolean {
    return (this.firstStarts.get(signal) ?? '~') <= at;
  }
}
