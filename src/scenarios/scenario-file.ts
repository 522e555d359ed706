import { quote } from '../base/printable.js';
import { formatInstant, type Instant } from '../base/time.js';
import { type Signal, WEATHER_RULES } from '../base/vocabulary.js';
import { isTooFarAhead } from '../engine/inputs/checks.js';
import { type DateOrder, parseDay, parseInstant, type Reading } from '../files/dates.js';
import { refuse } from '../files/place.js';
import type { TextFile } from '../files/read-file.js';
import { exactObject } from '../files/schema-issue.js';
import { warningNamed } from '../files/warnings/warning-names.js';
import {
  flag,
  formatVersion,
  keyword,
  listOf,
  oneOrMore,
  prose,
  text,
  YamlFile,
} from '../files/yaml-file.js';
import { piecesOf } from '../files/yaml-pieces.js';
import type { Input, WarningInput } from '../protocol/input.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import { parseExpectation } from './expectations.js';
import type { ScenarioPart } from './scenario.js';
import { eventSchema, inputFrom } from './scenario-events.js';

const scenarioSchema = exactObject({
  version: formatVersion,
  title: prose,
  description: prose,
  invented: flag.optional(),
  regime: keyword(WEATHER_RULES).optional(),
  followExchange: flag.optional(),
  products: oneOrMore.optional(),
  from: text.optional(),
  to: text.optional(),
  start: text.optional(),
  events: listOf(eventSchema),
  expect: listOf(text),
});

const MAY_SHOW_AN_ORDER = /(?<![\d:])(?<!\d[-/.])\d\d?[-/.]\d\d?[-/.]\d\d|[０-９]/;

/** The events of one document, or of each piece of a long one. Each is parsed when its turn comes. */
function inputsIn(
  parts: readonly (() => YamlFile)[],
  reading: Reading,
  rulebook: Rulebook,
  progress: TextFile['progress'],
): Input[] {
  const read = new Map<string, Input>();
  const firstStarts = new Map<Signal, string>();
  /** Those that end a warning before any start so far, which a later event may yet supply. */
  const unbegun: { input: WarningInput; isLesser: boolean; place: string }[] = [];
  const hasBegun = ({ signal, at }: WarningInput): boolean =>
    (firstStarts.get(signal) ?? '~') <= at;
  let count = 0;
  for (const [number, parse] of parts.entries()) {
    const yaml = parse();
    for (const [index, written] of yaml.read(scenarioSchema).events.entries()) {
      const path = ['events', index];
      const event = { ...written };
      for (const key of ['at', 'arrives', 'until'] as const) {
        const time = written[key];
        if (time)
          event[key] = formatInstant(yaml.at([...path, key], () => parseInstant(time, reading)));
      }
      count++;
      const id = event.id ?? `event-${count}`;
      if (read.has(id)) yaml.refuse([...path, 'id'], `An earlier event has the id ${quote(id)}.`);
      if (event.withdraw && !read.has(event.withdraw))
        yaml.refuse([...path, 'withdraw'], `No earlier event has the id ${quote(event.withdraw)}.`);
      const input = yaml.at(path, () => inputFrom(event, id, rulebook));
      if (input) read.set(id, input);
      if (input?.kind !== 'warning') continue;
      if (input.action === 'on' && !hasBegun(input)) firstStarts.set(input.signal, input.at);

      // An event with a source is from a service's log, and is what happened however odd it looks.
      if (event.source) continue;
      if (isTooFarAhead(input))
        yaml.refuse(path, 'A warning cannot arrive more than five minutes before it takes effect.');
      if (!hasBegun(input))
        unbegun.push({
          input,
          isLesser: !warningNamed(event.signal ?? '').raises,
          place: yaml.place(path),
        });
    }
    progress?.((number + 1) / parts.length);
  }
  for (const { input, isLesser, place } of unbegun.filter(({ input }) => !hasBegun(input))) {
    if (!isLesser)
      refuse(place, 'The warning ends before it starts: no earlier event turns it on.');
    // No. 3 on the way up lowers nothing.
    read.delete(input.id);
  }
  return [...read.values()];
}

export function readScenarioFile(
  file: TextFile,
  rulebook: Rulebook,
  given?: DateOrder,
): ScenarioPart {
  const cut = piecesOf(file, 'events');
  const yaml = new YamlFile(cut?.rest ?? file);
  const parts = cut?.pieces.map((piece) => () => new YamlFile(piece)) ?? [() => yaml];
  const { events, expect, regime, followExchange, start, title, description, invented, ...scope } =
    yaml.read(scenarioSchema);
  function* texts(): Generator<string> {
    yield* yaml.texts();
    for (const piece of cut?.pieces ?? [])
      if (MAY_SHOW_AN_ORDER.test(piece.text)) yield* new YamlFile(piece).texts();
  }
  const order = yaml.dateOrder(given, texts());
  const [from, to] = (['from', 'to'] as const).map((key) => {
    const date = scope[key];
    return date === undefined ? undefined : yaml.at([key], () => parseDay(date, order));
  });
  const reading = { order, sessionDay: from };
  const instant = (time: string): Instant => parseInstant(time, reading);

  const inputs = inputsIn(parts, reading, rulebook, file.progress);

  return {
    title,
    description,
    invented,
    weatherRules: regime,
    followsExchange: followExchange,
    products: yaml.at(['products'], () => scope.products?.map((id) => rulebook.product(id).id)),
    from,
    to,
    startAt: start === undefined ? undefined : yaml.at(['start'], () => instant(start)),
    inputs,
    expectations: expect.map((sentence, index) =>
      yaml.at(['expect', index], () => parseExpectation(sentence, rulebook, reading)),
    ),
  };
}
