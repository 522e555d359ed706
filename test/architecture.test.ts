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

/** Each folder, with every other that it may import from beside `base`. No entry names a later one. */
const MAY_IMPORT = {
  base: '',
  protocol: '',
  orders: 'protocol',
  rulebook: 'orders',
  machines: 'protocol rulebook',
  format: 'protocol orders',
  files: 'orders format',
  engine: 'protocol orders rulebook machines format',
  lookups: 'protocol orders rulebook format files engine',
  amendments: 'orders rulebook files',
  redis: 'protocol',
  client: 'protocol orders redis',
  board: 'protocol orders rulebook format files engine lookups client',
  scenarios: 'protocol rulebook format files engine lookups',
  drill: 'protocol rulebook format engine lookups board scenarios',
  audit: 'protocol orders rulebook format files engine lookups board scenarios drill',
  contracts: 'orders rulebook format files engine lookups amendments scenarios',
  adapters: 'protocol engine',
  store: 'protocol redis',
  service:
    'protocol orders rulebook machines format files engine lookups board scenarios drill adapters store',
  doctor: 'protocol rulebook format redis adapters store service',
  cli: 'protocol orders rulebook format files lookups amendments client scenarios drill audit contracts adapters store service doctor',
};

const SOURCES = [...filesIn('src'), ...filesIn('machines')];
const folderOf = (path) => /^(?:src\/)?([\w-]+)\//.exec(path)?.[1];

/** Read from the text, since a bundler drops the imports of types. */
const importsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/(?:from |import\(?\s*)'(\.[^']+)\.js'/g)].map(
    ([, target]) => posix.join(posix.dirname(path), `${target}.ts`),
  );

describe('imports, those of types included', () => {
  const folders = Object.keys(MAY_IMPORT);

  it('point one way', () => {
    for (const [index, folder] of folders.entries()) {
      expect(['', ...folders.slice(0, index)]).toEqual(
        expect.arrayContaining(MAY_IMPORT[folder].split(' ')),
      );
    }
    expect([...new Set(SOURCES.map(folderOf))].sort()).toEqual([...folders, 'src'].sort());
  });

  it.each(folders)('keep %s in its place', (folder) => {
    // The one file at the top of `src` that others import finds the package's own files.
    const allowed = [folder, 'base', ...MAY_IMPORT[folder].split(' ')];
    const strays = SOURCES.filter((path) => folderOf(path) === folder).flatMap((path) =>
      importsOf(path)
        .filter(
          (target) =>
            !allowed.includes(folderOf(target)) && target !== 'src/toolkit/package-path.ts',
        )
        .map((target) => `${path} imports ${target}`),
    );
    expect(strays).toEqual([]);
  });

  it('point one way inside the service too', () => {
    const order = 'clocks inputs runtime.ts leadership api calendar-worker http'.split(' ');
    const placeOf = (path) => order.indexOf(/^src\/service\/([^/]+)/.exec(path)?.[1]);
    const backwards = SOURCES.filter((path) => placeOf(path) >= 0).flatMap((path) =>
      importsOf(path)
        .filter((target) => placeOf(target) > placeOf(path))
        .map((target) => `${path} imports ${target}`),
    );
    expect(backwards).toEqual([]);
  });

  it('form no circle', () => {
    const clear = new Set();
    const circleFrom = (path, trail) => {
      if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(' > ')];
      if (clear.has(path)) return [];
      clear.add(path);
      return importsOf(path).flatMap((target) => circleFrom(target, [...trail, path]));
    };
    expect(SOURCES.flatMap((path) => circleFrom(path, []))).toEqual([]);
  });
});

describe.each(['src/rulebook', 'src/protocol', 'machines', 'src/engine'])('%s', (folder) => {
  it('does no I/O, reads no clock and sets no timer', async () => {
    const loaded = await loadedBy(filesIn(folder));
    expect(outside(loaded, ['src/', 'machines/', 'zod', 'xstate', 'luxon'])).toEqual([]);
    const impure =
      /Date\.now|new Date\(\)|DateTime\.(now|local)|performance\.|process\.|setTimeout|setInterval|fetch\(|\bafter:/;
    expect(
      loaded.filter((path) => path.endsWith('.ts') && impure.test(readFileSync(path, 'utf8'))),
    ).toEqual([]);
  });
});

it('gives a gateway the client with no engine and no server', async () => {
  const allowed = [
    'src/client/',
    'src/core/protocol/',
    'src/core/orders/',
    'src/core/base/',
    'src/client/redis/',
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
    loaded.filter((name) =>
      /^(src\/(service|store|adapters|cli)|fastify|ioredis|pino|prom-client)/.test(name),
    ),
  ).toEqual([]);
});

it('loads the contract rules into no session code', async () => {
  const loaded = await loadedBy([
    'src/index.ts',
    'src/client/index.ts',
    'src/cli/commands/serve.ts',
  ]);
  expect(loaded.filter((name) => /^(src\/contracts|decimal)/.test(name))).toEqual([]);
});
