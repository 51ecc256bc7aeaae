// What the packed binaries need of a system, read from the files. For macOS and for Windows on
// arm64 this is all that can be checked here.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { outputOf, packedProject } from '../../support/packed.mjs';

const { symbols } = createRequire(import.meta.url)('node-api-headers');
const NODE_API_8 = Object.values(symbols.v8).flat();
const ENTRIES = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

let prebuilds;
const llvm = (tool, ...args) => outputOf(prebuilds, `llvm-${tool}`, args);
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, it]) => it);

function expectOnlyNodeApi8(names) {
  expect(names).to.include('napi_create_function');
  expect(NODE_API_8).to.include.members(names);
}

/** The flags of a Mach-O file's signature, and whether it holds the hash of every page before it. */
function readSignature(file) {
  const bytes = readFileSync(join(prebuilds, file));
  const headers = llvm('objdump', '--macho', '--private-headers', file);
  const signatureAt = Number(/LC_CODE_SIGNATURE[^]*?dataoff (\d+)/.exec(headers)[1]);
  const signature = bytes.subarray(signatureAt);
  const directory = signature.subarray(signature.readUInt32BE(16));
  const [magic, flags, hashesAt, pages, signedBytes] = [0, 12, 16, 28, 32].map((at) =>
    directory.readUInt32BE(at),
  );
  const pageBytes = 2 ** directory[39];
  const hashes = [];
  for (let at = 0; at < signatureAt; at += pageBytes) {
    const page = bytes.subarray(at, Math.min(at + pageBytes, signatureAt));
    hashes.push(createHash('sha256').update(page).digest());
  }
  const stored = directory.subarray(hashesAt, hashesAt + 32 * pages);
  return {
    magic,
    flags,
    matches: signedBytes === signatureAt && stored.equals(Buffer.concat(hashes)),
  };
}

describe('the packed binary', () => {
  before(() => {
    prebuilds = join(packedProject(), 'node_modules/tickwatch/prebuilds');
  });

  for (const [arch, machine] of Object.entries({ x64: 'x86_64', arm64: 'aarch64' })) {
    const needed = (file) => found(llvm('readelf', '-d', file), /Shared library: \[(.+)\]/g);

    for (const libc of ['glibc', 'musl']) {
      it(`for Linux ${arch} with ${libc} exports its entries alone, and uses Node-API 8`, () => {
        const file = `linux-${arch}/tickwatch.${libc}.node`;
        expect(llvm('readobj', file)).to.include(`Arch: ${machine}`);
        expect(found(llvm('nm', '-D', '--defined-only', file), / (\S+)$/gm)).to.have.members(
          ENTRIES,
        );
        const imports = found(llvm('nm', '-D', '-u', file), / (\S+)$/gm);
        expectOnlyNodeApi8(imports.filter((name) => /^(napi|node_api)_/.test(name)));
        expect(imports.filter((name) => /^(_Z|_Unwind|uv_)/.test(name))).to.eql([]);
      });
    }

    it(`for Linux ${arch} needs glibc 2.17 and no other library`, () => {
      const file = `linux-${arch}/tickwatch.glibc.node`;
      const minors = found(llvm('nm', '-D', '-u', file), /@GLIBC_2\.(\d+)/g).map(Number);
      expect(Math.max(...minors)).to.equal(17);
      expect(needed(file).filter((it) => !/^(lib(c|m|dl|pthread)\.so|ld-linux)/.test(it))).to.eql(
        [],
      );
    });

    it(`for Linux ${arch} with musl needs musl alone`, () => {
      expect(needed(`linux-${arch}/tickwatch.musl.node`)).to.eql(['libc.so']);
    });

    describe(`for macOS ${arch}`, () => {
      const file = `darwin-${arch}/tickwatch.node`;
      const dump = (flag) => llvm('objdump', '--macho', flag, file);

      it('is a library for macOS 11 and later', () => {
        expect(llvm('readobj', file)).to.include(`Arch: ${machine}`);
        expect(dump('--private-headers')).to.match(
          / DYLIB [^]*platform macos\s+sdk \S+\s+minos 11\.0$/m,
        );
      });

      it('has room for a signature, which codesign would else write over its code', () => {
        const commandsEnd = 32 + readFileSync(join(prebuilds, file)).readUInt32LE(20);
        const [codeAt] = found(dump('--private-headers'), /^ +offset (\d+)/gm);
        expect(codeAt - commandsEnd).to.be.at.least(1000);
      });

      it('exports its entries, and none of its own C++', () => {
        const names = found(dump('--exports-trie'), /^0x\w+ +_(\S+)/gm);
        // On macOS these are weak, and give way to the system's.
        const usual = /^(_Z(n[wa]|d[la])|_mh_dylib_header$|__dso_handle$)/;
        expect(names.filter((name) => !usual.test(name))).to.have.members(ENTRIES);
      });

      it('imports from libSystem and from Node-API 8 alone', () => {
        expect(found(dump('--private-headers'), /LC_LOAD_DYLIB[^]*?name (\S+)/g)).to.eql([
          '/usr/lib/libSystem.B.dylib',
        ]);
        const others = llvm('nm', '-m', '-u', file).replace(/^.*\(from libSystem\)$/gm, '');
        expectOnlyNodeApi8(found(others, /external _(\S+)/g));
        // The host is searched for them, whatever its name.
        expect(dump('--lazy-bind')).to.match(/flat-namespace +_napi_create_function$/m);
      });
    });

    it(`for Windows ${arch} exports its entries alone, and names no host`, () => {
      const file = `win32-${arch}/tickwatch.node`;
      const exported = llvm('readobj', '--coff-exports', file);
      expect(exported).to.include(`Arch: ${machine}`);
      expect(found(exported, /^ +Name: (\S+)/gm)).to.have.members(ENTRIES);
      const libraries = found(llvm('readobj', '--coff-imports', file), /^ +Name: (\S+)/gm);
      expect(libraries.filter((it) => !it.startsWith('api-ms-win-crt-'))).to.eql([
        'ADVAPI32.dll',
        'KERNEL32.dll',
      ]);
    });
  }

  it('for macOS arm64 has a valid ad-hoc signature', () => {
    const [CODE_DIRECTORY, AD_HOC] = [0xfade0c02, 2];
    const { magic, flags, matches } = readSignature('darwin-arm64/tickwatch.node');
    expect([magic, flags & AD_HOC, matches]).to.eql([CODE_DIRECTORY, AD_HOC, true]);
  });
});
