import type { AddressInfo } from 'node:net';
import { mergeMap, type Observable } from 'rxjs';
import { BadInputError, messageOf } from '../core/base/errors.js';
import type { Heartbeat } from '../core/protocol/message.js';
import { FIRST_DRILL_EPOCH } from '../toolkit/drill/replay.js';
import { recordDrill } from './drill-record.js';
import { type Caller, Callers } from './http/callers.js';
import { buildServer } from './http/server.js';
import { Instance, type InstanceOptions } from './instance.js';
import { EmbeddedStore } from './store/embedded/embedded-store.js';
import { RedisStore } from './store/redis/redis-store.js';
import type { Store } from './store/store.js';

export interface ServiceOptions extends InstanceOptions {
  readonly host: string;
  readonly port: number;
  readonly token: string | undefined;
  readonly callers?: readonly Caller[] | undefined;
  readonly dataDir: string;
  readonly redis?: string | undefined;
  readonly prefix?: string | undefined;
  readonly allowedHosts?: readonly string[];
  /** The file in which a drill is kept. */
  readonly record?: string | undefined;
}

export interface Service {
  readonly url: string;
  readonly heartbeat$: Observable<Heartbeat>;
  replaceCallers(named: readonly Caller[]): void;
  /** Ends the present term. This instance or another then begins the next. */
  giveUpLease(): Promise<void>;
  stop(): Promise<void>;
}

async function openStore({
  redis,
  prefix,
  dataDir,
  drill,
  logger,
}: ServiceOptions): Promise<Store> {
  const warn = (text: string): void => logger.warn(text);
  if (!redis) {
    logger.info(
      'Using the embedded store, with changes at /v1/events. To publish over Redis, add --redis redis://localhost:6379',
    );
    return drill
      ? new EmbeddedStore(null, FIRST_DRILL_EPOCH)
      : new EmbeddedStore(dataDir, undefined, warn);
  }
  const store = await RedisStore.open({
    url: redis,
    prefix,
    drill: Boolean(drill),
    writes: true,
    warn,
  });
  if (drill)
    await store.beginDrill().catch((error) => store.close().then(() => Promise.reject(error)));
  return store;
}

/** Puts the service together. It resolves once the instance is leading or standing by. */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { host, port, allowedHosts = [] } = options;
  const callers = new Callers(options.callers ?? [], options.token);
  const store = await openStore(options);
  const instance = new Instance(store, options);

  let start = (): void => {};
  const started = new Promise<void>((resolve) => {
    start = resolve;
  });
  const app = buildServer(instance, { host, allowedHosts, callers, started });
  try {
    // Reading the log and listening come first, so that an instance that cannot run never takes the
    // lease.
    await instance.runtime.inputs.refresh();
    await app.listen({ host, port }).catch((error) => {
      throw new BadInputError(
        `Cannot listen on ${host} port ${port}: ${messageOf(error)}. Choose another with --port or --host.`,
      );
    });
  } catch (error) {
    await app.close();
    await store.close();
    throw error;
  }

  await instance.start();
  const { runtime } = instance;
  const { record } = options;
  const endRecord =
    runtime.drill && record ? recordDrill(record, runtime.drill, runtime) : undefined;
  start();

  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    heartbeat$: store.updates$.pipe(
      mergeMap((update) => (update.type === 'heartbeat' ? [update.heartbeat] : [])),
    ),
    replaceCallers: (named) => callers.replace(named),
    giveUpLease: () => instance.leadership.claims.release(),
    async stop() {
      await instance.stop();
      endRecord?.();
      await app.close();
      await store.close();
    },
  };
}
