import { once } from 'node:events';
import { createServer } from 'node:http';
import { until } from './processes.js';

export const SECRET = `whsec_${Buffer.from('a key of twenty-four bytes or more').toString('base64')}`;

/**
 * A receiver of posts on loopback. `answer` is given each response and the count of tries so far.
 * If it returns true, it has dealt with the try, and the post is not taken.
 */
export async function receiver(sandbox, answer = () => false) {
  const own = { tries: [], posts: [], answer };
  const server = createServer(async (request, response) => {
    const raw = Buffer.concat(await request.toArray()).toString();
    const { headers, url: path } = request;
    const post = { raw, headers, path, id: headers['webhook-id'], atMs: performance.now() };
    own.tries.push(post);
    if (own.answer(response, own.tries.length)) return;
    own.posts.push({ ...post, body: JSON.parse(raw) });
    response.end('ok');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close().closeAllConnections());
  return Object.assign(own, {
    url: `http://127.0.0.1:${server.address().port}/hooks/private-path`,
    /** Resolves with all the posts, once one has this text. */
    through: (text) =>
      until(
        () => own.posts.some(({ raw }) => raw.includes(text)) && own.posts,
        `a post of ${text}`,
      ),
  });
}

export const refusing =
  (status, headers = {}, body = '') =>
  (response) =>
    Boolean(response.writeHead(status, headers).end(body));

export const silent = () => true;

/** A file for `--notify`. A receiver takes signed JSON unless it says otherwise. */
export const receiversFile = (receivers) =>
  JSON.stringify({
    receivers: receivers.map(([{ url }, own], index) => ({
      name: `receiver-${index}`,
      url,
      ...(!own?.format && { format: 'json', secret: SECRET }),
      ...own,
    })),
  });
