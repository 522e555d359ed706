import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name}`);

/** Every file and package that the entry points load. */
async function loadedBy(entryPoints) {
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
    write: false,
    outdir: 'unused',
  });
  const packages = Object.values(metafile.inputs).flatMap(({ imports }) =>
    imports.filter(({ external }) => external).map(({ path }) => path),
  );
  return [
    ...new Set([
      ...Object.keys(metafile.inputs),
      ...packages.filter((path) => !path.startsWith('.')),
    ]),
  ];
}

const outside = (loaded, allowed) =>
  loaded.filter((name) => !allowed.some((prefix) => name.startsWith(prefix)));

/** The tiers from the lowest up, each with its parts from the lowest up. An import only points down. */
const TIERS = {
  core: 'base protocol orders rulebook machines text engine lookups',
  client: 'redis .',
  toolkit: '. files amendments notices board scenarios drill audit contracts',
  service:
    'metrics.ts shared-read.ts store adapters clocks inputs runtime.ts leadership api calendar-worker webhooks http doctor drill-record.ts in-force-gauges.ts instance.ts service.ts conform',
  cli: '',
};

const SOURCES = [...filesIn('src'), ...filesIn('machines')];

/** A file's tier, and its part of the tier. The statecharts are a part of the core. */
function positionOf(path) {
  const [, tier, ...rest] = path.replace(/^machines/, 'src/core/machines').split('/');
  const parts = TIERS[tier]?.split(' ') ?? [];
  return {
    tier: Object.keys(TIERS).indexOf(tier),
    part: parts.indexOf(rest.length > 1 || parts.includes(rest[0]) ? rest[0] : '.'),
  };
}

/** Read from the text, since a bundler drops the imports of types. */
const importsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/(?:from |import\(?\s*)'(\.[^']+)\.js'/g)].map(
    ([, target]) => posix.join(posix.dirname(path), `${target}.ts`),
  );

describe('imports, those of types included', () => {
  // The library's entry point stands beside the tiers, and gathers what they export.
  const TIERED = SOURCES.filter((path) => path !== 'src/index.ts');
  const importsWhere = (isWrong, paths = TIERED) =>
    paths.flatMap((path) =>
      importsOf(path)
        .filter((target) => isWrong(positionOf(path), positionOf(target)))
        .map((target) => `${path} imports ${target}`),
    );

  it('are among five tiers, and every folder of a tier has its order', () => {
    expect(readdirSync('src').sort()).toEqual([...Object.keys(TIERS), 'index.ts'].sort());
    const inFolders = TIERED.filter((path) => /^src\/(?!cli\/)[^/]+\/.+\//.test(path));
    expect(inFolders.filter((path) => positionOf(path).part < 0)).toEqual([]);
  });

  it('never point to a higher tier, or to the entry point', () => {
    expect(importsWhere((from, to) => to.tier > from.tier || to.tier < 0)).toEqual([]);
  });

  it('never point to a higher part of the same tier', () => {
    // A file with no part of its own puts the others together.
    const rank = ({ part }) => (part < 0 ? Number.POSITIVE_INFINITY : part);
    expect(importsWhere((from, to) => to.tier === from.tier && rank(to) > rank(from))).toEqual([]);
  });

  it('are mirrored by the folders of the tests', () => {
    expect(readdirSync('test')).toEqual(
      expect.arrayContaining([...Object.keys(TIERS), 'machines']),
    );
  });

  it('form no circle', () => {
    const clear = new Set();
    const circleFrom = (path, trail) => {
      if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(' > ')];
      if (clear.has(path)) return [];
      clear.add(path);
      // An entry point imports its own type, to check that it exports everything.
      const targets = importsOf(path).filter((target) => target !== path);
      return targets.flatMap((target) => circleFrom(target, [...trail, path]));
    };
    expect(SOURCES.flatMap((path) => circleFrom(path, []))).toEqual([]);
  });
});

describe('the core', () => {
  const IMPURE =
    /Date\.now|new Date\(\)|DateTime\.(now|local)|performance\.|process\.|setTimeout|setInterval|fetch\(|\bafter:/;
  const impureAmong = (loaded) =>
    loaded.filter((path) => path.endsWith('.ts') && IMPURE.test(readFileSync(path, 'utf8')));

  it('loads no package that does I/O', async () => {
    const pure = 'zod xstate luxon fast-string-width ical-generator node:crypto'.split(' ');
    const loaded = await loadedBy(filesIn('src/core'));
    expect(outside(loaded, ['src/core/', 'machines/', 'package.json', ...pure])).toEqual([]);
  });

  it.each(['src/core/rulebook', 'src/core/protocol', 'machines', 'src/core/engine'])(
    'reads no clock and sets no timer in %s',
    async (folder) => {
      const loaded = await loadedBy(filesIn(folder));
      expect(outside(loaded, ['src/core/', 'machines/', 'zod', 'xstate', 'luxon'])).toEqual([]);
      expect(impureAmong(loaded)).toEqual([]);
    },
  );
});

it('gives a gateway the client with no engine and no server', async () => {
  const allowed = [
    'src/client/',
    'src/core/protocol/',
    'src/core/orders/',
    'src/core/base/',
    'node:',
    'eventsource-parser',
    'ioredis',
    'rxjs',
    'zod',
  ];
  expect(outside(await loadedBy(['src/client/index.ts']), allowed)).toEqual([]);
});

it('loads no server code for the look-ups', async () => {
  const loaded = await loadedBy(['src/index.ts']);
  expect(
    loaded.filter((name) => /^(src\/(service|cli)\/|fastify|ioredis|pino|prom-client)/.test(name)),
  ).toEqual([]);
});

it('loads the contract rules into no session code', async () => {
  const loaded = await loadedBy([
    'src/index.ts',
    'src/client/index.ts',
    'src/cli/commands/serve.ts',
  ]);
  expect(loaded.filter((name) => /^(src\/toolkit\/contracts|decimal)/.test(name))).toEqual([]);
});

describe('the built package', () => {
  const packageIn = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

  /** The packages that importing a file loads at once. */
  function loadedAtOnce(path, seen = new Set()) {
    if (seen.has(path)) return [];
    seen.add(path);
    const imports = readFileSync(path, 'utf8').matchAll(/^(?:import|.* from) "([^"]+)";$/gm);
    return [...imports].flatMap(([, target]) =>
      target.startsWith('.') ? loadedAtOnce(posix.join('dist', target), seen) : packageIn(target),
    );
  }

  it('loads ioredis only when a gateway connects to Redis', () => {
    expect(loadedAtOnce('dist/client.js')).toContain('rxjs');
    expect(loadedAtOnce('dist/client.js')).not.toContain('ioredis');
  });

  it('loads no reader of iCal or of workbooks with the library', () => {
    const loaded = loadedAtOnce('dist/index.js');
    expect(loaded).toContain('xstate');
    expect(loaded.filter((name) => /^(ical\.js|sax|fflate)$/.test(name))).toEqual([]);
  });

  it('depends on what it imports, and on nothing else', () => {
    const named = /(?:^import |^.* from |import\(|\.url\)\(\s*)"([\w@][^":]*)"[;)\n]/gm;
    const imported = readdirSync('dist')
      .filter((name) => name.endsWith('.js'))
      .flatMap((name) => [...readFileSync(`dist/${name}`, 'utf8').matchAll(named)])
      .map(([, specifier]) => packageIn(specifier));
    const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies));
  });
});
