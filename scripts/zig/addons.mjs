// Builds the addon for every platform of a release. zig links its own C++ library statically, so
// no binary needs one of the system's.
import { createRequire } from 'node:module';
import { addPrebuild, setUpAddon, sourcesFingerprint } from '../setup/addon.mjs';
import { fingerprint, refresh } from '../setup/stamp.mjs';
import { compile } from './compile.mjs';

const require = createRequire(import.meta.url);
const headers = require('node-api-headers');

const NODE_API = [
  '-shared',
  '-fPIC',
  `-isystem${headers.include_dir}`,
  `-isystem${require('node-addon-api').include_dir}`,
  // As in binding.gyp.
  '-DBUILDING_NODE_EXTENSION',
  '-DNAPI_VERSION=8',
  '-DNAPI_CPP_EXCEPTIONS',
  '-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL',
  '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  // macOS would merge the type of Napi::Error with that of another addon.
  '-DNAPI_CPP_CUSTOM_NAMESPACE=of_tickwatch',
];

const FUNCTIONS = Object.values(headers.symbols.v8).flat();

const LINUX = {
  lists: ['posix', 'linux'],
  flags: ['-Wl,--version-script=scripts/zig/exports.map'],
};
const MACOS = {
  lists: ['posix', 'macos'],
  // The padding is room for the signature of an application that ships the binary.
  flags: ['-Wl,-undefined,dynamic_lookup', '-Wl,-headerpad,1000'],
};
const WINDOWS = {
  lists: ['windows', 'windows_imports'],
  flags: [`-DTW_NODE_API(each)=${FUNCTIONS.map((name) => `each(${name})`).join('')}`],
};

/** By the binary's path in prebuilds/. */
export const TARGETS = {
  'linux-x64/tickwatch.glibc.node': { target: 'x86_64-linux-gnu.2.17', ...LINUX },
  'linux-x64/tickwatch.musl.node': { target: 'x86_64-linux-musl', ...LINUX },
  'linux-arm64/tickwatch.glibc.node': { target: 'aarch64-linux-gnu.2.17', ...LINUX },
  'linux-arm64/tickwatch.musl.node': { target: 'aarch64-linux-musl', ...LINUX },
  'darwin-x64/tickwatch.node': { target: 'x86_64-macos.11.0', ...MACOS },
  'darwin-arm64/tickwatch.node': { target: 'aarch64-macos.11.0', ...MACOS },
  'win32-x64/tickwatch.node': { target: 'x86_64-windows-gnu', ...WINDOWS },
  'win32-arm64/tickwatch.node': { target: 'aarch64-windows-gnu', ...WINDOWS },
};

export function buildAddon(path) {
  const { target, lists, flags } = TARGETS[path];
  const output = `out/zig/${target}/tickwatch.node`;
  const build = {
    target,
    lists: ['core', 'connection', 'addon', ...lists],
    flags: [...NODE_API, ...flags],
  };
  refresh(output, fingerprint(['scripts/zig'], [sourcesFingerprint()]), () => {
    compile(build, output);
  });
  addPrebuild(`prebuilds/${path}`, output);
}

/** Fills prebuilds/. The checkout then runs the released binary too, until its sources change. */
export function buildAddons() {
  for (const path of Object.keys(TARGETS)) buildAddon(path);
  setUpAddon();
}
