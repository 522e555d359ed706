import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { createParser } from 'eventsource-parser';
import type { LoopbackProxy, Wire } from './wire.js';

const READS_OF_MESSAGES = /^\/v1\/(states|changes)/;
const FAILED_READ = JSON.stringify({ error: 'hkfe conform has made this read fail.' });

function forwardEvents(reply: IncomingMessage, response: ServerResponse, wire: Wire): void {
  const { socket } = response.req;
  const parser = createParser({
    onEvent({ id, event, data }) {
      const sent = wire.pushed(data);
      const label = `${id ? `id: ${id}\n` : ''}${event ? `event: ${event}\n` : ''}`;
      if (sent !== undefined)
        wire.carry(socket, () => response.write(`${label}data: ${sent}\n\n`), { isPush: true });
    },
  });
  wire.carry(socket, () => response.writeHead(200, reply.headers).write('retry: 1000\n\n'));
  reply.setEncoding('utf8').on('data', (chunk: string) => parser.feed(chunk));
  reply.on('error', () => {}).on('close', () => wire.carry(socket, () => socket.destroy()));
}

/** The body of a read as the wire leaves it, or `undefined` if the read is to fail. */
function storedIn(body: string, wire: Wire): string | undefined {
  const read: unknown = JSON.parse(body);
  if (!Array.isArray(read)) return wire.stored(body);
  const messages = read.map((message) => wire.stored(JSON.stringify(message)));
  return messages.includes(undefined) ? undefined : `[${messages.join()}]`;
}

async function forwardReply(reply: IncomingMessage, response: ServerResponse, wire: Wire) {
  const { url = '', socket } = response.req;
  const whole = await text(reply);
  const fails = wire.failsTime && url.startsWith('/v1/time');
  const body = READS_OF_MESSAGES.test(url) ? storedIn(whole, wire) : fails ? undefined : whole;
  wire.carry(socket, () => {
    response.statusCode = body === undefined ? 503 : (reply.statusCode ?? 502);
    response.setHeader('content-type', reply.headers['content-type'] ?? 'text/plain');
    response.end(body ?? FAILED_READ);
  });
}

/** Passes a program's GET requests to the service, and its answers back through the wire. */
export async function httpProxy(
  serviceUrl: () => string | undefined,
  wire: Wire,
): Promise<LoopbackProxy> {
  const server = createServer(({ url: path, headers, socket }, response) => {
    const hangUp = (): void => wire.carry(socket, () => socket.destroy());
    const service = serviceUrl();
    if (!service) return hangUp();
    const lastEventId = headers['last-event-id'];
    const passed = lastEventId ? { 'last-event-id': lastEventId } : {};
    const asking = request(service, { path, headers: passed, agent: false }, (reply) => {
      if (reply.headers['content-type']?.startsWith('text/event-stream'))
        forwardEvents(reply, response, wire);
      else forwardReply(reply, response, wire).catch(hangUp);
    });
    asking.on('error', hangUp).end();
    response.on('close', () => asking.destroy());
  });
  server.on('connection', (socket) => wire.attach(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { env: { HKFE_URL: `http://127.0.0.1:${port}` }, close: () => server.close() };
}
