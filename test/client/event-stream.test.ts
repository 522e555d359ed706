import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, it } from 'vitest';
import { httpTransport } from '../../src/client/http-transport.js';
import { useSandbox } from '../support/fixtures.js';

const sandbox = useSandbox();
const [sample] = JSON.parse(readFileSync('test/fixtures/v1/embedded/state.json', 'utf8')).snapshot;
const data = (note) => `data: ${JSON.stringify({ ...sample, note })}\n`;

/** Serves each text on a connection of its own, and waits for the client to come back for more. */
async function follow(...texts) {
  const resumedFrom = [];
  const heard = [];
  const server = createServer((request, response) => {
    const text = texts[resumedFrom.length];
    resumedFrom.push(request.headers['last-event-id']);
    if (text === undefined) server.emit('drained');
    else response.end(text);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close().closeAllConnections());
  const transport = httpTransport(`http://127.0.0.1:${server.address().port}`);
  sandbox.defer(() => transport.close());
  const drained = once(server, 'drained');
  await transport.listen({
    message: ({ note }) => heard.push(note),
    unreadable: () => heard.push('unreadable'),
    heartbeat() {},
    resumed() {},
  });
  await drained;
  return { heard, resumedFrom };
}

it('resumes from the last id, though its data was unreadable and later events had none', async () => {
  expect(await follow(`id: 1\n${data('a')}\nid: 2\ndata: {\n\n${data('b')}\n`)).toEqual({
    heard: ['a', 'unreadable', 'b'],
    resumedFrom: [undefined, '2'],
  });
});

it('does not end a line at U+2028', async () => {
  const note = 'a\u2028id: 9\u2028b';
  expect(await follow(`id: 1\n${data(note)}\n`)).toEqual({
    heard: [note],
    resumedFrom: [undefined, '1'],
  });
});

it('drops half an event, and its id, on reconnecting', async () => {
  expect(await follow(`id: 1\n${data('a')}\nid: 2\n${data('half')}`, `\n${data('b')}\n`)).toEqual({
    heard: ['a', 'b'],
    resumedFrom: [undefined, '1', '1'],
  });
});
