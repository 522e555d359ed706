import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { allowedIn, published, sentIn } from '../client/cases/play.js';
import { Sandbox } from '../support/processes.js';
import { BREAKAGES } from './breakages.js';
import { PLAYERS } from './languages.js';

const sandbox = new Sandbox();
afterAll(() => sandbox.close());

/** The cases of the rules alone must find each breakage, but for those that need a spread's symbol. */
async function failedBy(language, breakage) {
  const { cases } = published(/spread/.test(breakage?.fault) ? 'symbol' : 'gateway');
  const folder = sandbox.folder();
  const file = join(folder, 'cases.json');
  writeFileSync(file, JSON.stringify({ cases }));
  const answers = await PLAYERS[language](file, folder, breakage?.[language]);
  return cases.filter(
    (scene, index) => JSON.stringify(sentIn(answers[index])) !== JSON.stringify(allowedIn(scene)),
  );
}

describe.concurrent.each(Object.keys(PLAYERS))(
  'the published cases, on the %s client',
  (language) => {
    it('pass when it is whole', async ({ expect }) => {
      expect(await failedBy(language)).toEqual([]);
    });

    it.for(BREAKAGES)('fail if it $fault (rule $rule)', async (breakage, { expect }) => {
      expect(await failedBy(language, breakage)).not.toEqual([]);
    });
  },
);
