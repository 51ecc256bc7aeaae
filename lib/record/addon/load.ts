import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { basename, join } from 'node:path';
import { coded, messageOf } from '../../base/errors';

/** The build puts this code in dist/record. Anywhere else, a bundler has moved it. */
const isBundled = !__filename.endsWith(join('dist', 'record', 'index.js'));
/** The folder that holds prebuilds/, or build/ after a build from source. */
const root = isBundled ? __dirname : join(__dirname, '..', '..');

/** An ELF program names its loader, and so its C library, in its first bytes. */
function runsOnMusl(): boolean {
  if (process.platform !== 'linux') return false;
  const head = Buffer.alloc(2048);
  try {
    const fd = openSync(process.execPath, 'r');
    readSync(fd, head);
    closeSync(fd);
  } catch {
    return false; // A permission model forbids it.
  }
  return head.includes('/ld-musl-');
}

/** Where node-gyp-build would find it after a usual install. Loading that costs milliseconds. */
function inUsualPlace(): string | undefined {
  const { platform, arch } = process;
  const prebuilt = `prebuilds/${platform}-${arch}/tickwatch${platform === 'linux' ? '.glibc' : ''}`;
  const files = ['build/Release/tickwatch', prebuilt].map((name) => join(root, `${name}.node`));
  return files.find((file) => existsSync(file));
}

function findBinary(): string {
  const found =
    inUsualPlace() ?? (require('node-gyp-build') as { path(root: string): string }).path(root);
  // Beside a bundle, build/ may be the program's own.
  if (!basename(found).startsWith('tickwatch.')) throw new Error(`${found} is another addon`);
  // Of all the systems with musl, node-gyp-build knows only Alpine.
  const forMusl = found.replace(/\.glibc\.node$/, '.musl.node');
  if (forMusl === found || !runsOnMusl()) return found;
  if (existsSync(forMusl)) return forMusl;
  throw new Error('No native build was found for musl, only one for glibc');
}

function remedy(): string {
  if (isBundled) {
    return (
      'Its code is in a bundle. Leave it out (for esbuild: --external:tickwatch), or run:\n' +
      `  cp -R node_modules/tickwatch/prebuilds "${root}"`
    );
  }
  // Unlike `npm rebuild`, this works where install scripts are off, whatever installed the package.
  return (
    'To build it from source, with a C++ compiler, make and Python installed, run:\n' +
    `  npm run install --prefix "${root}"`
  );
}

/** Loads the addon, or says why it cannot and how to mend that. */
export function loadAddon(): unknown {
  try {
    return require(findBinary());
  } catch (cause) {
    const platform = `${process.platform}-${process.arch}${runsOnMusl() ? ' (musl)' : ''}`;
    const message = [
      `tickwatch cannot load its native addon on ${platform}.`,
      `Cause: ${messageOf(cause).trim().split('\n')[0] ?? ''}`,
      remedy(),
    ].join('\n');
    throw coded('ERR_TICKWATCH_LOAD_FAILED', new Error(message, { cause }));
  }
}
