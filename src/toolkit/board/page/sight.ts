import type { ProductView } from '../../../client/product-view.js';
import type { Instant } from '../../../core/base/time.js';
import type { BoardView, Pulse, Reasons } from '../view.js';
import type { Connection } from './connection-machine.js';

/** What the page may show at one moment. Whatever is not fresh is left out, or marked. */
export interface Sight {
  /** The market of the last answer, which is null for the live one, and undefined before any. */
  readonly drill: Pulse['drill'] | undefined;
  readonly isLost: boolean;
  readonly fault: string | undefined;
  readonly states:
    | {
        readonly now: Instant;
        readonly heartbeat: Pulse['heartbeat'];
        readonly views: ReadonlyMap<string, ProductView>;
      }
    | undefined;
  /** It may be stale, but it is never of the other market. */
  readonly view: BoardView | undefined;
  readonly isPictureStale: boolean;
  readonly reasons: Reasons | undefined;
}

export function sightOf(connection: Connection, nowMs: number): Sight {
  const { pulse, picture, views, fault } = connection.context;
  // A hidden tab's timers run late, so the age is checked here too.
  const isFresh =
    connection.matches({ states: 'fresh' }) &&
    pulse !== undefined &&
    nowMs < pulse.askedAtMs + pulse.trustedForMs;
  const own = picture?.view.drill?.title === pulse?.drill?.title || !pulse ? picture : undefined;
  const isPictureFresh = own !== undefined && connection.matches({ picture: 'fresh' });
  return {
    drill: pulse
      ? pulse.drill
      : picture?.view.drill && { ...picture.view.drill, speed: 0, hasEnded: false },
    isLost: !isFresh && !connection.matches({ states: 'awaited' }),
    fault,
    states: isFresh
      ? {
          now: Math.floor(pulse.at + (nowMs - pulse.askedAtMs) * (pulse.drill?.speed ?? 1)),
          heartbeat: pulse.heartbeat,
          views,
        }
      : undefined,
    view: own?.view,
    isPictureStale: !isPictureFresh && !connection.matches({ picture: 'awaited' }),
    reasons: isFresh && isPictureFresh ? own.reasons : undefined,
  };
}
