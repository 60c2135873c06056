// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work
// on a bare clone and after a pull. It runs before anything is installed, so it uses only Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const INSTALLED = 'node_modules/.forebay-installed';
const BUILT = 'dist/.built';

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile()).sort();
}

function npm(...args) {
  // Under `npm install --global`, the inner npm would inherit that flag.
  const line = [...args, '--global=false'];
  const cli = process.env.npm_execpath;
  const [command, ...rest] = cli?.endsWith('npm-cli.js') ? [process.execPath, cli] : ['npm'];
  // Its output goes to stderr, because `npm pack` prints its result on stdout.
  const { status } = spawnSync(command, [...rest, ...line], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function refresh(stamp, sources, work) {
  const wanted = fingerprint(sources);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  work();
  writeFileSync(stamp, wanted);
}

function install() {
  // After `npm install` or `npm ci`, which run this as `prepare`, there is nothing left to do.
  const isPrepare = process.env.npm_lifecycle_event === 'prepare';
  if (isPrepare && existsSync('node_modules/typescript/package.json')) return;
  console.error('Installing the dependencies, which takes a minute the first time.');
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
}

function build() {
  console.error('Building.');
  rmSync('dist', { recursive: true, force: true });
  npm('run', '--silent', 'build');
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Forebay needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
refresh(INSTALLED, ['package-lock.json'], install);
if (!process.argv.includes('--no-build')) {
  refresh(BUILT, ['package-lock.json', 'tsconfig.json', ...filesIn('src')], build);
}
