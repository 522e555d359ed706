import { EventEmitter } from 'node:events';
import { statusOfRefusal } from '../../src/service/api/errors.js';
import { sessionEventRoutes } from '../../src/service/http/session-event-routes.js';
import { stateRoutes } from '../../src/service/http/state-routes.js';
import { Pacing } from '../../src/service/leadership/pacing.js';
import { Socket } from './redis-connection.js';

/** An instance's own routes for gateways, with this in the place of Fastify. */
export class HttpServer {
  sockets = new Set();
  #handlers = new Map();

  constructor(process, instance) {
    Object.assign(this, { process, instance });
    const app = { get: (path, ...rest) => this.#handlers.set(path, rest.at(-1)) };
    const parts = { ...instance, pacing: new Pacing(instance.leadership, process) };
    for (const routes of [stateRoutes, sessionEventRoutes]) routes(app, parts);
    process.connections.push(this);
  }

  disconnect() {
    for (const socket of this.sockets) socket.closeFromServer();
  }

  async handle(url, headers, connection) {
    const reply = {
      header: () => reply,
      type: () => reply,
      send: (body) => body,
      hijack: () => ({ raw: connection }),
    };
    const request = { headers, raw: { socket: {} }, query: Object.fromEntries(url.searchParams) };
    try {
      const body = await this.#handlers.get(url.pathname)(request, reply);
      if (body) connection.answer(200, Buffer.isBuffer(body) ? JSON.parse(body) : body);
    } catch (error) {
      connection.answer(statusOfRefusal(error) ?? 500, { error: error.message });
    }
  }
}

/** One request. To the server it is a response, and to the client it gives one. */
class HttpConnection extends EventEmitter {
  writableLength = 0;

  constructor(process, server, { resolve, reject }) {
    super();
    Object.assign(this, { process, server, resolve, reject });
    this.socket = new Socket(this, server);
    process.connections.push(this);
  }

  answer(status, body) {
    this.socket?.toClient(() => {
      const text = async () => JSON.stringify(body);
      this.resolve({ status, headers: new Headers(), json: async () => body, text });
      this.drop();
    });
  }

  writeHead(status) {
    const body = new ReadableStream({ start: (stream) => Object.assign(this, { stream }) });
    this.socket?.toClient(() => this.resolve({ ok: true, status, body }));
  }

  write(text) {
    this.socket?.toClient(() => this.stream.enqueue(Buffer.from(text)));
  }

  drop() {
    const { socket, process, server } = this;
    if (!socket) return;
    this.socket = undefined;
    process.connections = process.connections.filter((other) => other !== this);
    server.sockets.delete(socket);
    const error = new Error('The connection is closed');
    this.reject(error);
    this.stream?.error(error);
    socket.send('up', () => server.process.run(() => this.emit('close')));
  }

  disconnect = this.drop;
}

/** Stands in for `fetch` through a proxy, which prefers the instances that are fit and answering. */
export const fetchFrom =
  (process, services) =>
  (url, { headers = {}, signal }) =>
    new Promise((resolve, reject) => {
      const { world, machine } = process;
      const running = services.flatMap(
        (service) => (service.process.isAlive && service.process.http) || [],
      );
      const ready = running.filter(
        (server) => !server.process.isPaused && !server.instance.leadership.obstacle,
      );
      const server = world.random.pick(ready.length > 0 ? ready : running);
      if (!server || world.now < machine.refusedUntil) {
        process.after(1, () => reject(new Error('The connection is refused')));
        return;
      }
      const connection = new HttpConnection(process, server, { resolve, reject });
      signal.addEventListener('abort', () => connection.drop());
      if (world.now < machine.deadUntil) return;
      connection.socket.send('up', () =>
        server.process.run(() => server.handle(url, headers, connection)),
      );
    });
