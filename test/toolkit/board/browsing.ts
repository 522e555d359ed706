import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { afterAll, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../support/browser.js';
import { TOKEN } from '../../support/processes.js';

/** The board as an operator works it. */
function operating(page) {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const says = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  /** Opens the form and fills it in. `what` is a choice's value, and the rest go by their labels. */
  async function fill(what, fields = {}) {
    await press('Enter a warning or override');
    await page.getByLabel('What').selectOption(what);
    for (const [label, text] of Object.entries({ Token: TOKEN, ...fields }))
      await page.getByRole('dialog').getByLabel(label).fill(text);
  }
  async function preview() {
    await press('Preview');
    await says('#submit', 'Confirm');
  }
  return {
    press,
    says,
    fill,
    preview,
    shows: (id, text) => says(`[data-product="${id}"] .aside`, text),
    async enter(what, fields) {
      await fill(what, fields);
      await preview();
      await press('Confirm');
      await says('#answer', 'Stored');
    },
    overflows: () => page.evaluate(() => document.documentElement.scrollWidth > innerWidth),
  };
}

/** Gives a function that opens an address. A page that throws fails its test. */
export function useBrowser(sandbox) {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  return async (url, { width = 1400, context } = {}) => {
    const own = context ?? (await browser.newContext({ viewport: { width, height: 900 } }));
    const page = await own.newPage();
    const [requests, errors] = [[], []];
    page
      .on('request', (one) => requests.push(one.url()))
      .on('pageerror', (one) => errors.push(one));
    sandbox.defer(async () => {
      await own.close();
      expect(errors).toEqual([]);
    });
    await page.goto(url);
    return { page, context: own, requests, ...operating(page) };
  };
}

/**
 * A proxy on loopback. `holds` picks the requests that wait until `release`, and `mutes` those that
 * reach the service and whose answers never come back.
 */
export async function proxyTo(sandbox, target) {
  const waiting = [];
  const proxy = { target, holds: () => false, mutes: () => false, answered: [], waiting };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (proxy.holds(request)) await new Promise((wake) => waiting.push(wake));
    const { method, url, headers } = request;
    const isMuted = proxy.mutes(request);
    forward(proxy.target + url, { method, headers }, (answer) => {
      proxy.answered.push(`${method} ${url} ${answer.statusCode}`);
      if (isMuted) answer.resume();
      else answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    })
      .on('error', () => response.destroy())
      .end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close().closeAllConnections());
  return Object.assign(proxy, {
    url: `http://127.0.0.1:${server.address().port}`,
    release() {
      proxy.holds = () => false;
      for (const wake of waiting.splice(0)) wake();
    },
  });
}
