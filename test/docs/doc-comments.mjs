// Reads doc comments from declarations as an editor does, and compiles their examples.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';

const OPTIONS = {
  strict: true,
  noUncheckedIndexedAccess: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node20,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  types: ['node'],
  skipLibCheck: true,
};

/** Parsing Node's types takes most of the time, so all programs share the parsed files. */
const parsed = new Map();

function programOf(folder, sources, options) {
  const paths = Object.entries(sources).map(([name, text]) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  });
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => folder;
  host.getSourceFile = (path, ...rest) => {
    if (!parsed.has(path)) parsed.set(path, getSourceFile(path, ...rest));
    return parsed.get(path);
  };
  return ts.createProgram(paths, { ...OPTIONS, ...options }, host);
}

/**
 * What an editor shows for each export of a module, and for each overload, method and property that
 * can be reached from one. `file` makes the import: a `.mts` by `import`, and a `.cts` by `require`.
 */
export function itemsOf(folder, file, specifier) {
  const program = programOf(folder, { [file]: `import * as all from '${specifier}';` });
  const checker = program.getTypeChecker();
  const [{ moduleSpecifier }] = program.getSourceFile(join(folder, file)).statements;
  const entry = checker.getSymbolAtLocation(moduleSpecifier);
  const items = [];
  const seen = new Set();

  const isOwn = ({ declarations = [] }) =>
    declarations.some((node) => {
      const source = node.getSourceFile();
      const isPrivate = node.name !== undefined && ts.isPrivateIdentifier(node.name);
      return !isPrivate && !/node_modules\/(?!tickwatch\/)/.test(source.fileName);
    });

  function add(kind, name, shown) {
    const comment = ts.displayPartsToString(shown.getDocumentationComment(checker));
    const tags = shown.getJsDocTags(checker).map((tag) => ({
      name: tag.name,
      text: ts.displayPartsToString(tag.text).replaceAll('\r', ''),
    }));
    items.push({ kind, name, comment, tags });
  }

  function addSignatures(kind, name, signatures) {
    signatures.forEach((signature, at) => {
      add(kind, signatures.length > 1 ? `${name}, overload ${at + 1}` : name, signature);
      for (const parameter of signature.parameters) follow(checker.getTypeOfSymbol(parameter));
      follow(signature.getReturnType());
    });
  }

  function addMembers(owner, type) {
    for (const member of checker.getPropertiesOfType(type).filter(isOwn)) {
      const name = `${owner}.${checker.symbolToString(member)}`;
      const memberType = checker.getTypeOfSymbol(member);
      if (member.flags & ts.SymbolFlags.Method) {
        addSignatures('method', name, memberType.getNonNullableType().getCallSignatures());
      } else {
        add('property', name, member);
        follow(memberType);
      }
    }
  }

  /** An interface that is not exported still shows its members wherever a value of it is used. */
  function follow(type) {
    if (seen.has(type)) return;
    seen.add(type);
    if (type.isUnionOrIntersection()) type.types.forEach(follow);
    else if (type.symbol?.flags & ts.SymbolFlags.Interface && isOwn(type.symbol)) {
      addMembers(type.symbol.name, type);
    } else if (type.objectFlags & ts.ObjectFlags.Reference) {
      checker.getTypeArguments(type).forEach(follow);
    }
  }

  const exported = checker
    .getExportsOfModule(entry)
    .map((it) => [it.name, it.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(it) : it])
    // The default export of the `import` entry is the module itself.
    .filter(([, symbol]) => !(symbol.flags & ts.SymbolFlags.ValueModule));
  for (const [, symbol] of exported) seen.add(checker.getDeclaredTypeOfSymbol(symbol));

  for (const [name, symbol] of exported) {
    const value = checker.getTypeOfSymbol(symbol);
    if (symbol.flags & ts.SymbolFlags.Function) {
      addSignatures('function', name, value.getCallSignatures());
      continue;
    }
    add('export', name, symbol);
    if (symbol.flags & ts.SymbolFlags.Class) {
      addSignatures('method', `new ${name}`, value.getConstructSignatures());
      addMembers(name, value);
    }
    if (symbol.flags & ts.SymbolFlags.Type) {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      if (type.isUnion()) type.types.forEach(follow);
      else addMembers(name, type);
      if (type.isClassOrInterface()) addSignatures('method', `${name}()`, type.getCallSignatures());
    }
  }
  return { entry: basename(entry.declarations[0].fileName), items };
}

/** The code of an item's examples, or undefined for one that is not a whole fenced block. */
export function examplesOf({ tags }) {
  const examples = tags.filter((tag) => tag.name === 'example');
  return examples.map(({ text }) => /^```ts\n([^]+)\n```$/.exec(text)?.[1]);
}

/** What the items lack, a line each. */
export function gapsIn(items) {
  return items.flatMap((item) => {
    const examples = examplesOf(item);
    const gaps = [
      item.comment === '' && 'has no comment',
      item.kind !== 'property' && examples.length === 0 && 'has no example',
      // TypeScript starts a new tag at an @ after white space, even inside a fenced block.
      examples.includes(undefined) && 'has an example that is not one whole ```ts block',
    ];
    return gaps.filter(Boolean).map((gap) => `${item.name} ${gap}`);
  });
}

/** Type-checks examples in one program, and writes each as an ES module at its `path`. */
export function compile(folder, examples, options) {
  const sources = examples.map(({ code }, at) => [`example-${at}.mts`, code]);
  const program = programOf(folder, Object.fromEntries(sources), options);
  return examples.map((example, at) => {
    const source = program.getSourceFile(join(folder, `example-${at}.mts`));
    const errors = [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ].map((it) => `${example.name}: ${ts.flattenDiagnosticMessageText(it.messageText, ' ')}`);
    program.emit(source);
    return { ...example, errors, path: join(folder, `example-${at}.mjs`) };
  });
}
