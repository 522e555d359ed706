import type { Instant } from '../../base/time.js';
import type { Rules } from '../../engine/run.js';
import type { Address, LookupId } from '../../lookups/catalogue/index.js';
import type { Input } from '../../protocol/input.js';
import type { RulebookFacts } from '../../rulebook/rulebook.js';

/** What the worker is started with. */
export interface Setup {
  readonly facts: RulebookFacts;
  readonly productIds: readonly string[];
  readonly rules: Required<Rules>;
  readonly drillTitle: string | undefined;
}

export type PageId = 'dayPage' | 'monthPage' | 'productPage';

export interface Question extends Address {
  readonly name:
    | LookupId
    | PageId
    | 'listInputs'
    | 'listInForce'
    | 'getOpenApi'
    | 'boardView'
    | 'preview';
  /** For a preview. */
  readonly input?: Input;
}

/** The service's own sense of things when a question's turn comes. */
export interface Moment {
  readonly now: Instant;
  /** The inputs that it has been sent are complete from here on, and the reports from the second. */
  readonly horizon: Instant;
  readonly reportHorizon: Instant;
  /** Why the service cannot vouch for the present, if it cannot. */
  readonly fault: string | undefined;
}

export type ToThread =
  | { readonly type: 'inputs'; readonly inputs: readonly Input[]; readonly isFirst: boolean }
  | { readonly type: 'log'; readonly entries: readonly string[]; readonly isFirst: boolean }
  | {
      readonly type: 'question';
      readonly question: Question;
      readonly moment: Moment;
      readonly hasWholeLog: boolean;
    };

export interface Content {
  readonly status: number;
  readonly type: string;
  readonly body: Uint8Array<ArrayBuffer>;
}

export type FromThread = Content | { readonly wantsWholeLog: true } | { readonly bug: Error };
