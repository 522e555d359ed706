import { z } from 'zod';
import { argumentsIn, type Parameters } from '../../core/base/arguments.js';
import { BadInputError } from '../../core/base/errors.js';
import { WEATHER_RULES, type WeatherRules } from '../../core/base/vocabulary.js';
import { DATE_ORDERS, type DateOrder } from '../../core/text/read-dates.js';
import { checked } from '../../core/text/schema-issue.js';
import { SYMBOL_KEYS, type SymbolChoices } from '../files/own-names.js';
import { refuse } from '../files/place.js';
import type { Source } from '../files/read-file.js';
import type { ColumnChoices } from '../files/table/column-choices.js';
import { COLUMN_KEYS, COLUMN_SHAPE } from '../files/table/column-options.js';

export interface AuditOptions extends ColumnChoices, SymbolChoices {
  /**
   * A bundled drill, an exported incident or the record of a live drill. By default, the recorded
   * past.
   */
  readonly scenario?: Source | undefined;
  readonly weatherRules?: WeatherRules | undefined;
  /** The seconds that a gateway may take to hear of a change. Five by default. */
  readonly allow?: number | undefined;
  readonly dateOrder?: DateOrder | undefined;
  /** The gateway's name, for the record. By default, the senders that its FIX logs name. */
  readonly gateway?: string | undefined;
  /** The audit passes only if the logs test every stop and reopening of the scenario. */
  readonly requireCoverage?: boolean | undefined;
}

const PARAMETERS: Parameters = {
  keys: {
    scenario: 'drill',
    weatherRules: 'regime rules',
    allow: 'allowseconds allowance',
    dateOrder: '',
    gateway: '',
    requireCoverage: '',
    ...COLUMN_KEYS,
    ...SYMBOL_KEYS,
  },
  flags: ['requireCoverage'],
};

const schema = z.object({
  ...COLUMN_SHAPE,
  weatherRules: z.enum(WEATHER_RULES).optional(),
  allow: z.number().min(0).max(3600).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  gateway: z.string().optional(),
});

/** @throws BadInputError */
export function checkedOptions(given: AuditOptions): AuditOptions {
  const options = argumentsIn(given, PARAMETERS);
  checked(schema, options, (_, cause) => refuse('The options', cause));
  if (options.requireCoverage && options.scenario === undefined)
    throw new BadInputError('Coverage is of the stops in a scenario, so it needs --scenario.');
  return options;
}
