import type { Instant } from '../../core/base/time.js';
import type { Floor } from '../../core/engine/inputs/tracks.js';
import type { Rules } from '../../core/engine/run.js';
import type { Moment } from '../../core/lookups/catalogue/declaration.js';
import type { Address, LookupId } from '../../core/lookups/catalogue/index.js';
import type { Input } from '../../core/protocol/input.js';
import type { RulebookFacts } from '../../core/rulebook/rulebook.js';
import type { Cause } from '../../toolkit/notices/causes.js';
import type { Audience } from '../../toolkit/notices/post-bodies.js';

/** What the worker is started with. */
export interface Setup {
  readonly facts: RulebookFacts;
  readonly productIds: readonly string[];
  readonly rules: Required<Rules>;
  readonly drillTitle: string | undefined;
}

export type PageId = 'dayPage' | 'monthPage' | 'productPage' | 'hoursPage';

export interface Question extends Address {
  readonly name:
    | LookupId
    | PageId
    | 'listInputs'
    | 'listInForce'
    | 'getNotice'
    | 'getWhatIf'
    | 'getOpenApi'
    | 'boardView'
    | 'boardReasons'
    | 'postBody'
    | 'preview';
  /** For a page: the service's address, as the browser reached it. */
  readonly address?: string;
  /** For a preview. */
  readonly input?: Input;
  readonly post?: { readonly cause: Cause; readonly audience: Audience; readonly isLate: boolean };
}

/** What a question needs of the store's log, beyond the inputs that an instance holds. */
export type Want =
  | { readonly purpose: 'recent days' | 'all days' }
  | { readonly purpose: 'audit'; readonly reports: boolean; readonly since: Instant | undefined };

/** The worker replies to each of these. */
export type Job =
  | { readonly type: 'question'; readonly question: Question; readonly hasRead: boolean }
  /** A page of the log, from its end backwards. The first says what it is read for. */
  | { readonly type: 'page'; readonly entries: readonly string[]; readonly want: Want | undefined };

export type ToThread =
  | { readonly type: 'held'; readonly inputs: readonly Input[]; readonly floors: readonly Floor[] }
  | { readonly type: 'changed'; readonly inputs: readonly Input[]; readonly now: Instant }
  | (Job & { readonly moment: Moment });

export interface Content {
  readonly status: number;
  readonly type: string;
  readonly etag: string | undefined;
  readonly body: Uint8Array<ArrayBuffer>;
}

export type FromThread =
  Content | { readonly want: Want } | { readonly wantsEarlier: boolean } | { readonly bug: Error };
