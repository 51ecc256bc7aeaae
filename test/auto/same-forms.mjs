// The ways in which a generated program defines a function and calls it. See same-layout.mjs for the
// spacing, and same-probe.cjs for the globals.

/**
 * Each form takes the parts of a function, and gives a statement that defines it and the call.
 * `head` has `async` and `*` as a method has them, and `keyword` as a declaration does.
 */
export const FORMS = [
  {
    isDeclaration: true,
    write: ({ name, keyword, rest, args }) => [
      `${keyword} ${name} ${rest}`,
      `${name}${args}`,
      name,
    ],
  },
  {
    write: ({ name, keyword, rest, args }) => [
      `var ${name} = ${keyword} ${rest}§`,
      `${name}.call('self',...list${args})`,
      name,
    ],
  },
  {
    write: ({ name, keyword, rest, args }) => ['', `(${keyword} ${name} ${rest})${args}`],
  },
  {
    isPlain: true,
    write: ({ name, rest, args }) => ['', `new function ${name} ${rest}${args}`],
  },
  ...[true, false].map((isConcise) => ({
    isArrow: true,
    isConcise,
    write: ({ name, head, rest, args }) => [
      `const ${name} = ${head}${rest}§`,
      `${name}${args}`,
      name,
    ],
  })),
  {
    hasSuper: true,
    write: ({ name, head, rest, args }) => [
      `let the${name} = { __proto__: Base.prototype, ${head}${name} ${rest} }§`,
      `the${name}.${name}${args}`,
      `the${name}.${name}`,
    ],
  },
  {
    isPlain: true,
    parameters: '()',
    write: ({ name, rest }) => ['', `({ get ${name} ${rest} }).${name}`],
  },
  {
    isPlain: true,
    parameters: '(a)',
    write: ({ name, rest }) => ['', `(({ set ${name} ${rest} }).${name} = 5)`],
  },
  {
    isClass: true,
    hasSuper: true,
    write: ({ name, head, rest, args }) => [
      `class C${name} extends Base { ${head}${name} ${rest} }`,
      `new C${name}().${name}${args}`,
      `C${name}`,
    ],
  },
  {
    isClass: true,
    write: ({ name, head, rest, args }) => [
      '',
      // The call of a static block has no line of its own, and takes that of the call before it.
      `list(list(), class { static ${head}#${name} ${rest} static { this.got = this.#${name}${args} } })[1].got`,
    ],
    hasPlainArguments: true,
  },
  {
    isClass: true,
    isArrow: true,
    isConcise: true,
    isField: true,
    write: ({ name, head, rest, args }) => [
      `class C${name} { ${name} = ${head}${rest}§ other }`,
      `new C${name}().${name}${args}`,
      `C${name}`,
    ],
  },
  {
    isClass: true,
    isPlain: true,
    hasSuper: true,
    isConstructor: true,
    write: ({ name, rest, args }) => [
      `class ${name} extends Base { constructor ${rest} }`,
      `new ${name}${args}`,
      name,
    ],
  },
];

/** What can be done with the result of a call, by the sort of the function and by where it is called. */
export function usesOf(call, callee, caller, body) {
  if (!callee.isGenerator) {
    return [
      `log( ${call} )§`,
      `later( ${call} )§`,
      `ignore( ${call} )§`,
      ...(caller.canReturn ? [`return~log( ${call} )§`] : []),
      ...(caller.isAsync ? [`log( await ${call} )§`, `await ${call}§`] : []),
    ].map((text) => () => text);
  }
  const drive = callee.isAsync ? 'driveAsync' : 'drive';
  const uses = ['next', 'return', 'throw'].map((how) => () => `${drive}( ${call}, '${how}' )§`);
  if (!callee.isAsync) {
    uses.push(() => body((inner) => `for ( const x of ${call} ) ${inner}`));
    uses.push(() => `var [ first ] = ${call}§`);
  }
  if (caller.isAsync) {
    const loop = () => body((inner) => `for await ( const x of ${call} ) ${inner}`);
    uses.push(loop, loop, loop);
  }
  if (caller.isGenerator && (caller.isAsync || !callee.isAsync)) {
    // V8 gives a `yield*` the line of the last thing that ran in its operand. With timing, that is
    // the operand's first line. So this operand has only one.
    const delegate = () => `var inner = ${call}§ log( ${caller.yielding('yield~*~inner')} )§`;
    uses.push(delegate, delegate, delegate);
  }
  return uses;
}
