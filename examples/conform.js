// The smallest gateway that passes: hkfe conform -- node examples/conform.js
import { createInterface } from 'node:readline';
import { connect } from 'hkfe-sessions/client';

const { HKFE_URL: url, HKFE_REDIS: redis, HKFE_PREFIX: prefix } = process.env;
const market = await connect({ url, redis, prefix });
for await (const line of createInterface({ input: process.stdin }))
  console.log(JSON.stringify({ ok: market.check(JSON.parse(line)).ok }));
market.close();
