import type { Command } from 'commander';
import { BadInputError } from '../core/base/errors.js';
import { dayOf } from '../core/base/time.js';
import { InputLog } from '../core/engine/inputs/log.js';
import { RECORD } from '../core/lookups/recorded-history.js';
import { WARNINGS_RECORDED_TO } from '../core/rulebook/data/recorded-past.js';
import type { NoticeQuery, Respondent, WhatIfQuery } from '../toolkit/notices/questions.js';
import { type LiveOptions, serviceIn } from './live-lookups.js';
import { NOT_LIVE } from './lookup-options.js';
import { choicesIn, rulebookFor } from './options.js';
import { print, printJson, remark } from './output.js';

export interface NoticeOptions extends LiveOptions, Pick<NoticeQuery, 'format'> {
  readonly lang?: string[];
  readonly scenario?: string;
}

async function byScenario(source: string, options: NoticeOptions): Promise<Respondent> {
  const { loadScenario } = await import('../toolkit/scenarios/load.js');
  const rulebook = await rulebookFor(options);
  const given = { weatherRules: options.weatherRules, ...choicesIn(options) };
  const scenario = loadScenario([source], given, rulebook);
  const { products, inputs, invented, startAt, notices } = scenario;
  for (const text of notices) remark(text);
  const log = new InputLog(inputs);
  const known = { rulebook, products, log, rulesOn: () => scenario, now: undefined };
  return { now: startAt, knowledgeFrom: () => ({ ...known, isDrill: invented }) };
}

async function byRulebook(options: NoticeOptions): Promise<Respondent> {
  const rulebook = await rulebookFor(options);
  const rules = { weatherRules: options.weatherRules ?? 'auto' };
  const known = { rulebook, products: rulebook.products(), log: RECORD.log, now: undefined };
  return {
    now: Date.now(),
    knowledgeFrom(day) {
      if (day > dayOf(WARNINGS_RECORDED_TO)) remark(NOT_LIVE);
      return { ...known, rulesOn: () => rules, isDrill: false };
    },
  };
}

/** Asks a running service, a scenario or the rulebook, and prints the answer. */
export async function printAnswer<Query extends NoticeQuery | WhatIfQuery>(
  [path, answer]: readonly [string, (query: Query, respondent: Respondent) => string | object],
  own: Query,
  [ids, options, command]: readonly [string[], NoticeOptions, Command],
): Promise<void> {
  const { scenario, weatherRules, lang, json } = options;
  if (scenario !== undefined && command.getOptionValueSource('url') === 'cli')
    throw new BadInputError('Give --url or --scenario, and not both.');
  const format = json ? 'json' : options.format;
  const query = {
    ...own,
    products: ids.join() || undefined,
    lang: lang?.join(),
    format,
    weatherRules,
  };
  const askService = scenario === undefined ? await serviceIn(options, command) : undefined;
  const answered = askService
    ? await askService<string | object>(path, query)
    : answer(
        query,
        await (scenario === undefined ? byRulebook(options) : byScenario(scenario, options)),
      );
  if (typeof answered === 'string') print(answered);
  else printJson(answered);
}
