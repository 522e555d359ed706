import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import pino from 'pino';
import { afterEach } from 'vitest';
import { connect } from '../../src/client/index.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import { startService } from '../../src/service/service.js';
import { apiAt, Sandbox, TOKEN, testNow } from './processes.js';
import { hk } from './storms.js';

/** A clock that stands still until the test moves it. */
export function fakeClock(time) {
  let now = hk(time);
  let writtenAt;
  return {
    speed: 1,
    now: () => now,
    set(later) {
      now = hk(later);
    },
    /** A second write is stamped a millisecond later, and the service waits for its clock to get there. */
    beforeWrite() {
      if (writtenAt === now) now++;
      writtenAt = now;
    },
  };
}

class TestSandbox extends Sandbox {
  file(name, content) {
    const path = join(this.folder(), name);
    writeFileSync(path, content);
    return path;
  }

  /** The service in this process, so that it can run on a fake clock. */
  async service(options = {}) {
    const logs = [];
    const logger = pino({}, { write: (line) => logs.push(JSON.parse(line).msg) });
    const defaults = {
      rulebook: new Rulebook(),
      host: '127.0.0.1',
      port: 0,
      token: TOKEN,
      dataDir: this.folder(),
      weatherRules: 'suspend',
      clock: options.drill ? undefined : { speed: 1, now: testNow },
    };
    const service = await startService({ ...defaults, logger, ...options });
    let stopped;
    const stop = () => (stopped ??= service.stop());
    this.defer(stop);
    return { ...apiAt(service.url, options.clock?.beforeWrite), logs, stop };
  }

  connection(url) {
    const redis = new Redis(url).on('error', () => {});
    this.defer(() => redis.disconnect());
    return redis;
  }

  async client(options) {
    const market = await connect(options);
    const delivered = [];
    market.changes$.subscribe((message) => delivered.push(message));
    this.defer(() => market.close());
    return Object.assign(market, { delivered });
  }

  /** A loopback stand-in for the Observatory. Set `reply` or `details` to change what it says. */
  async observatory(reply = {}) {
    const standIn = { reply, details: {}, polls: 0 };
    const server = createServer((request, response) => {
      const isSummary = request.url.includes('dataType=warnsum');
      const answer = isSummary ? standIn.reply : standIn.details;
      if (isSummary) standIn.polls++;
      if (typeof answer === 'function') answer(response);
      else response.end(JSON.stringify(answer));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    this.defer(() => server.close().closeAllConnections());
    return Object.assign(standIn, { url: `http://127.0.0.1:${server.address().port}/` });
  }
}

/** A sandbox that is emptied after each test of the file. */
export function useSandbox() {
  const sandbox = new TestSandbox();
  afterEach(() => sandbox.close());
  return sandbox;
}
