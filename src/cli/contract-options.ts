import { readNumber } from '../toolkit/contracts/book-files/numbers.js';
import { ContractRules } from '../toolkit/contracts/contract-rules.js';
import { type RulebookOptions, rulebookFor } from './options.js';

export interface ContractOptions extends RulebookOptions {
  readonly on?: string;
  readonly json?: true;
}

export const rulesFor = async (options: ContractOptions): Promise<ContractRules> =>
  new ContractRules(await rulebookFor(options));

/** Reads a number as it is typed in Hong Kong: with a decimal point, and with or without commas. */
export const typedNumber = (text: string): string => readNumber(text, '.');
