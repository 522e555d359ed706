import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const HKFE = resolve('dist/hkfe.cjs');

/** The caller's own settings must not reach the service under test, and the feed is always off. */
export const cleanEnv = (more = {}) => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^HKFE_|_proxy$/i.test(name)),
  ),
  HKFE_NO_HKO: '1',
  ...more,
});

const TEST_OFFSET_MS = Date.parse('2026-12-21T10:00+08:00') - Date.now();

/**
 * The time of a service or a command that a test gives no other: it runs on from a Monday morning,
 * so that no test depends on today's date. `startAt: null` gives the machine's time, which is Redis's.
 */
export const testNow = () => Date.now() + TEST_OFFSET_MS;

const CLOCK_ARGS = ['--import', resolve('test/support/offset-clock.js')];

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Owns processes, folders and connections, and ends them all in reverse order. */
export class Sandbox {
  cleanups = [];

  defer(cleanup) {
    this.cleanups.push(cleanup);
  }

  folder() {
    const path = mkdtempSync(join(tmpdir(), 'hkfe-test-'));
    this.defer(() => rmSync(path, { recursive: true, force: true }));
    return path;
  }

  /** Starts a process, and resolves once its output matches. */
  async start(command, args, ready, options = {}) {
    const child = spawn(command, args, { env: cleanEnv(), ...options });
    const exited = once(child, 'close');
    const handle = {
      child,
      output: '',
      stop(signal = 'SIGKILL') {
        child.kill(signal);
        return exited;
      },
    };
    this.defer(() => handle.stop());
    await new Promise((resolveReady, reject) => {
      let isReady = false;
      const hear = (data) => {
        handle.output = (handle.output + data).slice(-1e6);
        isReady ||= ready.test(handle.output);
        if (isReady) resolveReady();
      };
      child.stdout.on('data', hear);
      child.stderr.on('data', hear);
      exited.then(() => reject(new Error(`${command} exited early:\n${handle.output}`)), reject);
    });
    return handle;
  }

  async redis(args = [], { port, dir = this.folder() } = {}) {
    port ??= await freePort();
    const base = ['--port', `${port}`, '--bind', '127.0.0.1', '--dir', dir, '--save', ''];
    const handle = await this.start('redis-server', [...base, ...args], /Ready to accept/);
    return Object.assign(handle, { port, dir, url: `redis://127.0.0.1:${port}` });
  }

  /** Runs the built `hkfe serve` on a free port. */
  async serve(
    args = [],
    {
      env = {},
      nodeArgs = [],
      dataDir = this.folder(),
      stdio = 'pipe',
      program = HKFE,
      startAt = nodeArgs.length > 0 || args.includes('--drill') ? null : testNow(),
    } = {},
  ) {
    if (startAt) {
      const file = join(this.folder(), 'offset');
      writeFileSync(file, `${startAt - Date.now()}`);
      nodeArgs = [...CLOCK_ARGS, ...nodeArgs];
      env = { CLOCK_OFFSET_FILE: file, ...env };
    }
    const command = [...nodeArgs, program, 'serve', '--port', '0', '--data-dir', dataDir, ...args];
    const handle = await this.start(process.execPath, command, /"url":"[^"]+"/, {
      env: cleanEnv({ HKFE_TOKEN: TOKEN, ...env }),
      stdio,
    });
    const url = /"url":"([^"]+)"/.exec(handle.output)[1];
    return Object.assign(handle, { dataDir }, apiAt(url));
  }

  async close() {
    for (const cleanup of this.cleanups.splice(0).reverse()) await cleanup();
  }
}

export const TOKEN = 'a-token-for-tests';

export function apiAt(url, beforeWrite) {
  async function call(method, path, body, headers = {}) {
    if (method !== 'GET') beforeWrite?.();
    const response = await fetch(url + path, {
      method,
      headers: {
        authorization: `Bearer ${TOKEN}`,
        ...(body && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
      signal: AbortSignal.timeout(10_000),
    });
    const text = await response.text();
    return {
      status: response.status,
      body: response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text,
    };
  }
  return {
    url,
    call,
    get: async (path) => (await call('GET', path)).body,
    post: (path, body) => call('POST', path, body),
  };
}

/** Runs the built command to its end. */
export async function hkfe(args, { input, env, cwd, startAt = testNow() } = {}) {
  const child = spawn(process.execPath, [...(startAt ? CLOCK_ARGS : []), HKFE, ...args], {
    env: cleanEnv({ CLOCK_OFFSET_MS: `${startAt - Date.now()}`, ...env }),
    cwd,
  });
  const chunks = { stdout: [], stderr: [] };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (data) => chunks[name].push(data));
  child.stdin.on('error', () => {}).end(input);
  const [status] = await once(child, 'close');
  return {
    status,
    stdout: Buffer.concat(chunks.stdout).toString(),
    stderr: Buffer.concat(chunks.stderr).toString(),
  };
}

/** Resolves with the first truthy result of `probe`, for conditions that announce no event. */
export async function until(probe, what = probe.toString(), limitMs = 40_000) {
  const deadline = performance.now() + limitMs;
  for (let failure; ; await new Promise((wake) => setTimeout(wake, 10))) {
    try {
      const result = await probe();
      if (result) return result;
    } catch (error) {
      failure = error;
    }
    if (performance.now() > deadline)
      throw new Error(`Never happened: ${what}`, { cause: failure });
  }
}

export const parseLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
