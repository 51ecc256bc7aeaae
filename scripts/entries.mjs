// Makes one file of the recording code and one of the package's entry, since every file that an
// import loads costs time. Rollup, unlike esbuild, keeps `const`, which V8 folds on the hot path.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';

// A second load in one realm, after the require cache was cleared, gets the first one's stopwatches.
// A bundle may hold two versions, and as an ES module has neither a file name nor such a cache.
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const LOAD_ONCE = `const loaded =
  typeof __filename === 'string' ? Symbol.for('tickwatch ${version} ' + __filename) : Symbol();
if (globalThis[loaded]) { module.exports = globalThis[loaded]; return; }`;
const MARK_LOADED = 'Reflect.defineProperty(globalThis, loaded, { value: exports });';

// Fields become assignments in the constructor. V8 makes such objects faster than with declared
// fields, which it first sets to undefined in a function of their own.
const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };

// esbuild would keep those of class members, examples and all. Editors read the declarations.
const DOC_COMMENT = /^ *\/\*\*[^]*?\*\//gm;

/** Compiles TypeScript, and points each lazy `require` from the entry's folder to its target. */
function typescript(entry) {
  const fromEntry = (path) => {
    const near = relative(dirname(entry), path).split(sep).join(posix.sep);
    return near.startsWith('.') ? near : `./${near}`;
  };
  return {
    name: 'typescript',
    resolveId(source, importer) {
      if (importer === undefined) return source;
      if (!source.startsWith('.')) return false;
      const path = resolve(dirname(importer), source);
      if (path === resolve('lib/record')) return { id: './record/index.js', external: true };
      return `${path}.ts`;
    },
    async transform(source, id) {
      const bare = source.replace(DOC_COMMENT, '');
      const { code } = await transform(bare, { loader: 'ts', target: 'es2022', tsconfigRaw });
      return code.replace(
        /require\("(\.[^"]+)"\)/g,
        (_, path) => `require("${fromEntry(resolve(dirname(id), path))}")`,
      );
    },
  };
}

async function bundle(name, wrapping) {
  const input = resolve(`lib/${name}.ts`);
  const build = await rollup({
    input,
    plugins: [typescript(input)],
    makeAbsoluteExternalsRelative: false,
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  const { output } = await build.write({
    file: `dist/${name}.js`,
    format: 'cjs',
    // Plain properties: a getter would be paid for at each call by code compiled to CommonJS.
    externalLiveBindings: false,
    generatedCode: { constBindings: true },
    ...wrapping,
  });
  return output[0].exports;
}

/**
 * Node finds the names of an imported CommonJS file with a lexer, which adds half to the time that
 * an import takes. So it gets a file that uses `require`, and bundlers one that they can follow.
 */
function writeImportEntries(names) {
  const exported = `export const { ${names.join(', ')} } = all;\nexport default all;\n`;
  const files = {
    'index.mjs': `import { createRequire } from 'node:module';
const all = createRequire(import.meta.url)('./index.js');\n${exported}`,
    'for-bundlers.mjs': `import all from './index.js';\n${exported}`,
    'index.d.mts': `export * from './index.js';\nexport * as default from './index.js';\n`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join('dist', name), text);
}

export async function bundleEntries() {
  for (const folder of ['dist/record', 'dist/api']) {
    for (const file of readdirSync(folder, { recursive: true })) {
      if (file.endsWith('.js')) rmSync(join(folder, file));
    }
  }
  await bundle('record/index', { intro: LOAD_ONCE, outro: MARK_LOADED });
  writeImportEntries(await bundle('index'));
}
