import type { Instant } from '../../core/base/time.js';
import { WEATHER_RULES } from '../../core/base/vocabulary.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import {
  type DateOrder,
  parseDay,
  parseInstant,
  type Reading,
} from '../../core/text/read-dates.js';
import { exactObject } from '../../core/text/schema-issue.js';
import type { TextFile } from '../files/read-file.js';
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
import { parseExpectation } from './expectations.js';
import type { ScenarioPart } from './scenario.js';
import { eventSchema } from './scenario-events.js';
import { ScenarioInputs } from './scenario-inputs.js';
import { piecesOf } from './yaml-pieces.js';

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
  clock: listOf(
    exactObject({
      real: text,
      at: text,
      speed: text.transform(Number).refine((speed) => speed >= 0, 'Expected a speed of 0 or more.'),
    }),
  ),
});

const MAY_SHOW_AN_ORDER = /(?<![\d:])(?<!\d[-/.])\d\d?[-/.]\d\d?[-/.]\d\d|[０-９]/;

/**
 * The events of one document, or of each piece of a long one. Each is parsed when its turn comes.
 */
function inputsIn(
  parts: readonly (() => YamlFile)[],
  reading: Reading,
  rulebook: Rulebook,
  progress: TextFile['progress'],
): Pick<ScenarioPart, 'inputs' | 'notices'> {
  const inputs = new ScenarioInputs(reading, rulebook);
  for (const [number, parse] of parts.entries()) {
    const yaml = parse();
    for (const [index, event] of yaml.read(scenarioSchema).events.entries())
      inputs.add(event, yaml, ['events', index]);
    progress?.((number + 1) / parts.length);
  }
  return inputs.finish();
}

export function readScenarioFile(
  file: TextFile,
  rulebook: Rulebook,
  given?: DateOrder,
): ScenarioPart {
  const cut = piecesOf(file, 'events');
  const yaml = new YamlFile(cut?.rest ?? file);
  const parts = cut?.pieces.map((piece) => () => new YamlFile(piece)) ?? [() => yaml];
  const {
    events,
    expect,
    regime,
    followExchange,
    start,
    title,
    description,
    invented,
    clock,
    ...scope
  } = yaml.read(scenarioSchema);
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

  const { inputs, notices } = inputsIn(parts, reading, rulebook, file.progress);

  return {
    title,
    description,
    invented,
    weatherRules: regime,
    followsExchange: followExchange,
    products: yaml.at(['products'], () => scope.products?.map((id) => rulebook.publishedAs(id))),
    from,
    to,
    startAt: start === undefined ? undefined : yaml.at(['start'], () => instant(start)),
    inputs,
    notices,
    clock:
      clock.length > 0
        ? clock.map(({ real, at, speed }, index) =>
            yaml.at(['clock', index], () => ({ realAt: instant(real), at: instant(at), speed })),
          )
        : undefined,
    expectations: expect.map((sentence, index) =>
      yaml.at(['expect', index], () => parseExpectation(sentence, rulebook, reading)),
    ),
  };
}
