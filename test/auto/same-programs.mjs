// Generates programs that log all that they can see of themselves. Each function is named `f` and a
// number, counts its own calls, and is called only by the function that it is written in.
import fc from 'fast-check';
import { FORMS, usesOf } from './same-forms.mjs';
import { layOut } from './same-layout.mjs';

const PARAMETERS = ['(a)', '(a, b)', '(a, b = log(a))', '(a, ...b)', '(a = 1, { b } = {})'];
const PLAIN_VALUES = ['1', "'s'", 'a', 'null', '/}/', '`t${a}`', 'here()', '({ a })', '[ a ]'];
const LATE_VALUES = ['resolved()', 'rejected()', 'thenable()', 'slow()', 'shared'];
// V8 gives the first operation of a statement the statement's line. After an `await` or a `yield`,
// inserted code comes first, and the operation gets its own line. So none that fails comes first here.
const FAILURES = ['list( null . x )', 'fail()', 'list( missing )'];
const HAS_USING = parseInt(process.versions.node) >= 24;

class Writer {
  /** For each function: `parent`, `isGenerator`, and whether it may be left untimed. */
  functions = [];
  /**
   * A generator can stay suspended if it yields in a `finally` block, or if it is not async and yields
   * a rejected promise to a consumer that is.
   */
  mayLeaveGenerator = false;
  names = 0;

  constructor(choices) {
    let at = 0;
    // When the choices run out, the first item of each list ends the program soon.
    this.pick = (list) => list[(choices[at++] ?? 0) % list.length];
  }

  oneOf(...makers) {
    return this.pick(makers.flat().filter(Boolean))();
  }

  value(place, depth = 2) {
    const inner = () => this.value(place, depth - 1);
    const simple = () => this.pick(this.pick([PLAIN_VALUES, PLAIN_VALUES, LATE_VALUES]));
    if (depth === 0) return simple();
    const suspending = [
      place.isAsync && ((value) => `await ${value}`),
      place.isGenerator && ((value) => `( ${place.yielding(`yield~${value}`)} )`),
    ].filter(Boolean);
    return this.oneOf(
      simple,
      simple,
      () => `log( ${inner()} )`,
      () => `( ${inner()} , ${inner()} )`,
      () => `( ${inner()} ? ${inner()} : ${inner()} )`,
      () => this.pick([...FAILURES, ...PLAIN_VALUES]),
      () =>
        this.pick(['function () {}', 'class {}', '( x~=> y~=> x )', '( async~function* () {} )']),
      () => this.pick(['this', '( function () { return~this } )()']),
      place.hasArguments && (() => this.pick(['list(...arguments)', 'new.target'])),
      place.hasSuper && (() => 'super . inherited()'),
      place.isGenerator && (() => `( ${place.yielding('yield')} )`),
      suspending.flatMap((on) => [
        () => on(inner()),
        () => on(inner()),
        () => `( ${on('getThis')} )${this.pick(['()', '?.()', '``'])}`,
        () => `new ( ${on('Base')} )`,
        () => `( ${this.pick(['typeof', 'void', 'delete', '!'])} ${on(inner())} )`,
      ]),
    );
  }

  block(place) {
    const inside = { ...place, depth: place.depth - 1, isAtTop: false };
    return `{ ${this.statements(inside)} }`;
  }

  statements(place) {
    const length = place.depth < 0 ? 1 : this.pick([1, 2, 2, 3]);
    return Array.from({ length }, () => this.statement(place)).join(' ');
  }

  /** A statement that can be the body of another with no braces. */
  simple(place) {
    const value = () => this.value(place);
    return this.oneOf(
      () => `log( ${value()} )§`,
      () => `a = ${value()}§`,
      () => `var v = ${value()}§`,
      () => this.pick(['throw~here()§', 'tick()§', 'log(v)§', 'log( here() )§']),
      place.canReturn && [
        () => `return~${value()}§`,
        () => this.pick(['return§', `return~1 , ${value()}§`]),
      ],
      place.isAsync && [() => `await ${value()}§`, () => `log( await ${value()} )§`],
      place.isGenerator && [
        () => `${place.yielding(`yield~${value()}`)}§`,
        () => `{ ${place.yielding('yield')}\n( log )(1)§ }`,
        () => `${place.yielding(this.pick(['yield', 'yield~*~steps()', "yield~*~'ab'"]))}§`,
      ],
      place.jumps.map((jump) => () => `${jump}§`),
    );
  }

  loop(place, around) {
    const label = `l${this.names++}`;
    const jumps = [...place.jumps, 'break', `continue~${label}`];
    const inside = { ...place, jumps };
    const body = this.pick([true, false]) ? this.simple(inside) : this.block(inside);
    return `${label} : ${around(body)}`;
  }

  statement(place) {
    if (place.depth < 0) return this.simple(place);
    const block = (changes) => this.block({ ...place, ...changes });
    const lastly = () => `finally ${block({ yielding: (text) => this.noteLateYield(text) })}`;
    const caught = () => `catch ( e ) { log(e)§ ${block()} }`;
    const name = `n${this.names++}`;
    const call = this.functions.length < 12 && (() => this.call(place));
    return this.oneOf(
      () => this.simple(place),
      () => this.simple(place),
      [call, call, call, call],
      () => `if ( ${this.value(place)} ) ${this.simple(place)} else ${this.simple(place)}`,
      () => `try ${block()} ${this.oneOf(caught, lastly, () => `${caught()} ${lastly()}`)}`,
      () => `try ${block()} ${this.oneOf(caught, lastly, () => `catch ${block()}`)}`,
      () => `${name} : ${block({ jumps: [...place.jumps, `break~${name}`] })}`,
      () => this.loop(place, (body) => `for ( let x of steps() ) ${body}`),
      () => `switch ( 1 ) { case ${this.value(place)} : default : ${this.simple(place)} }`,
      place.isAsync &&
        (() => {
          const source = this.pick(['steps()', 'asyncSteps()', '[ slow(), rejected() ]']);
          return this.loop(place, (body) => `for await ( let x of ${source} ) ${body}`);
        }),
      () => this.declarations(place, name),
      HAS_USING && (() => `${place.isAsync ? 'await~' : ''}using~${name} = resource()§`),
    );
  }

  noteLateYield(text) {
    this.mayLeaveGenerator = true;
    return text;
  }

  /** Statements whose meaning depends on the scope that they are in. */
  declarations(place, name) {
    const declare = (id, result) => `function ${id} () { return~${result} }`;
    const show = `log( typeof ${name} == 'function' && ${name}() )§`;
    const hazard = (text) => () => {
      if (place.own) place.own.mayBeUntimed = true;
      return text;
    };
    const isVarScope = place.isAtTop && place.own !== undefined;
    return this.oneOf(
      () => `${show} ${declare(name, 1)}`,
      () => `try { log(${name})§ } catch ( e ) { log(e)§ } let ${name}§`,
      () => `${show} { ${declare(name, 1)} } ${show}`,
      (place.isStrict ? (text) => () => text : hazard)(`log( eval('var/**/${name}=a;${name}') )§`),
      isVarScope && [
        hazard(`${show} ${declare(name, 1)} ${declare(name, 2)}`),
        hazard(`var ${name} = 3§ ${declare(name, 1)} log(${name})§`),
        hazard(`${declare(name, 1)} { ${declare(name, 2)} } ${show}`),
        hazard(`${declare('b', 1)} log( b ${place.hasArguments ? ', arguments[1]' : ''} )§`),
      ],
      isVarScope &&
        !place.isStrict && [
          hazard(`${declare(name, 1)} eval('var/**/${name}=2')§ log(${name})§`),
          () => `${show} label${name} : ${declare(name, 1)}`,
          () => `if ( a ) ${declare(name, 1)} ${show}`,
        ],
      !place.isStrict && hazard(`with ( spy ) { log( ( ()~=> a )() )§ }`),
    );
  }

  /** Defines a function, and calls it. */
  call(place) {
    const form = this.pick(FORMS);
    const isAsync = !form.isPlain && this.pick([false, true]);
    const isGenerator = !form.isPlain && !form.isArrow && this.pick([false, true]);
    const own = { id: this.functions.length, parent: place.own?.id, isGenerator };
    this.functions.push(own);
    const parameters = form.parameters ?? this.pick(PARAMETERS);
    const saysStrict = !form.isConcise && /^[(ab, )]+$/.test(parameters) && this.pick([0, 0, 1]);
    const inside = {
      own,
      isAsync,
      isGenerator,
      isAtTop: true,
      canReturn: true,
      isStrict: place.isStrict || form.isClass || saysStrict,
      hasArguments: !form.isArrow || (place.hasArguments && !form.isField),
      hasSuper: form.hasSuper || (form.isArrow && place.hasSuper),
      depth: place.depth - this.pick([1, 0]),
      jumps: [],
      yielding: (text) => text,
    };
    const start = `${saysStrict ? "'use\\strict'§" : ''} enter(${own.id})§`;
    const parent = form.isConstructor ? this.pick(['super()§', 'super()§', '']) : '';
    const body = form.isConcise
      ? `${this.pick(['', 'void '])}enter(${own.id}) ?? ${this.value(inside)}`
      : `{ ${start} ${parent} ${this.statements(inside)} }`;
    const [prefix, star] = [isAsync ? 'async~' : '', isGenerator ? '* ' : ''];
    const [definition, call, shown] = form.write({
      name: `f${own.id}`,
      head: prefix + star,
      keyword: `${prefix}function ${star}`,
      rest: form.isArrow ? `${parameters}~=> ${body}` : `${parameters} ${body}`,
      args: form.hasPlainArguments ? '(1)' : `( ${this.value(place, 1)}, 2 )`,
    });
    const loop = (around) => this.loop(place, around);
    const use = this.oneOf(usesOf(call, inside, place, loop)) + (shown ? ` log(${shown})§` : '');
    if (isGenerator && !isAsync && place.isAsync) this.mayLeaveGenerator = true;
    const isHoisted = form.isDeclaration && this.pick([true, false]);
    return isHoisted ? `${use} ${definition}` : `${definition} ${use}`;
  }
}

function program([kind, choices]) {
  const writer = new Writer(choices);
  const isModule = kind === 'module';
  const place = { depth: 2, jumps: [], isStrict: kind !== 'sloppy', isAsync: isModule };
  const calls = [0, 1].map(() => `try { ${writer.call(place)} } catch ( e ) { log(e)§ }`);
  const start = kind === 'strict' ? "'use\\strict'§" : '';
  const text = layOut(`${start} var a, v§ start()§ ${calls.join(' ')}`, writer.pick, isModule);
  return {
    extension: isModule ? 'mjs' : 'cjs',
    text: text.replaceAll('use\\strict', 'use strict'),
    functions: writer.functions,
    mayLeaveGenerator: writer.mayLeaveGenerator,
  };
}

/** Each is `{ extension, text, functions, mayLeaveGenerator }`. */
export const programs = fc
  .tuple(
    fc.constantFrom('sloppy', 'strict', 'module'),
    fc.noBias(fc.array(fc.nat(1e6), { minLength: 1500, maxLength: 1500 })),
  )
  .map(program);
