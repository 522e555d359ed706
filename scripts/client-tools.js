// Gets what the Python and Java clients are built and checked with.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findProgram } from './find-program.js';
import { DEBIAN_ROOTS, getDebianPackages } from './system-programs.js';

/** Debian has no ruff, and 3.10 is the oldest Python that the client supports. */
const PYTHON_PACKAGES = ['python=3.10', 'pip', 'setuptools', 'wheel', 'redis-py', 'ruff', 'mypy'];
const JAVA_PACKAGES = ['openjdk=17', 'maven'];

/** What the pom names, with the folder of each in a Maven repository and its Debian package. */
const ARTIFACTS = {
  gson: ['com/google/code/gson', 'libgoogle-gson-java'],
  'junit-jupiter': ['org/junit/jupiter', 'junit5'],
  'maven-compiler-plugin': ['org/apache/maven/plugins', 'libmaven-compiler-plugin-java'],
  'maven-jar-plugin': ['org/apache/maven/plugins', 'libmaven-jar-plugin-java'],
  'maven-resources-plugin': ['org/apache/maven/plugins', 'libmaven-resources-plugin-java'],
  'maven-surefire-plugin': ['org/apache/maven/plugins', 'libsurefire-java'],
};

function refuse(text) {
  throw new Error(text);
}

/** The folder of programs of an environment in the checkout, which is made if it is not there. */
function fromCondaForge(name, packages) {
  const folder = resolve('.cache', name);
  const complete = join(folder, '.complete');
  if (!existsSync(complete)) {
    const manager =
      ['micromamba', 'mamba', 'conda'].map(findProgram).find(Boolean) ??
      refuse(`Install micromamba, which gets these from conda-forge: ${packages.join(' ')}`);
    rmSync(folder, { recursive: true, force: true });
    const channel = ['--override-channels', '-c', 'conda-forge'];
    execFileSync(manager, ['create', '-y', '-q', '-p', folder, ...channel, ...packages], {
      stdio: ['ignore', 2, 2],
    });
    writeFileSync(complete, '');
  }
  return join(folder, 'bin');
}

export const pythonProgram = (name) => join(fromCondaForge('python', PYTHON_PACKAGES), name);

/** `java`, `javac` or `mvn`: the machine's own, if it has all three. */
export function javaProgram(name) {
  const hasAll = ['java', 'javac', 'mvn'].every(findProgram);
  return hasAll ? findProgram(name) : join(fromCondaForge('java', JAVA_PACKAGES), name);
}

const findRepository = () =>
  DEBIAN_ROOTS.map((root) => join(root, 'usr/share/maven-repo')).find((folder) =>
    Object.entries(ARTIFACTS).every(([name, [group]]) => existsSync(join(folder, group, name))),
  );

/** Debian's Maven repository, so that the build needs no other. */
function repository() {
  if (!findRepository()) getDebianPackages(Object.values(ARTIFACTS).map(([, debian]) => debian));
  return findRepository() ?? refuse("The Java client's checks need Debian's Maven repository.");
}

const versionOf = (name) =>
  readdirSync(join(repository(), ARTIFACTS[name][0], name))
    .filter((version) => /^\d/.test(version))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .at(-1);

export const gsonJar = () =>
  join(repository(), ARTIFACTS.gson[0], 'gson', versionOf('gson'), `gson-${versionOf('gson')}.jar`);

export const offlineMavenFlags = () => [
  '--batch-mode',
  '--offline',
  `-Dmaven.repo.local=${repository()}`,
  ...Object.keys(ARTIFACTS).map((name) => `-D${name}.version=${versionOf(name)}`),
];
