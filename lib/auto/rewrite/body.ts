// Works out what to insert into the body of one function, as the walk goes through its nodes.
import type { AnyNode, AwaitExpression, ReturnStatement, YieldExpression } from 'acorn';
import type { Point, Sort } from '../../record';
import * as code from './code';
import type { Contents } from './hazards';
import type { Path } from './names';
import { directivesOf, isClass, isFunction, withoutBrackets, type FunctionNode } from './nodes';

/** Code to insert. Among those at one offset, the lower `order` comes first. */
export interface Insertion {
  at: number;
  order: number;
  code: string;
}

/** What the functions of a file share. */
export interface Shared {
  source: string;
  insertions: number;
}

const NOTHING: code.Around = ['', ''];

/** Puts `inner` inside `outer`. */
const nested = (outer: code.Around, inner: code.Around): code.Around => [
  outer[0] + inner[0],
  inner[1] + outer[1],
];

function aroundResult(value: AnyNode): code.Around {
  const inner = withoutBrackets(value);
  const needsComma = value.type === 'SequenceExpression' || isFunction(inner) || isClass(inner);
  return needsComma ? code.AROUND_RESULT : [code.BEFORE_RESULT, ''];
}

function isForAwait(node: AnyNode): boolean {
  if (node.type === 'LabeledStatement') return isForAwait(node.body);
  return node.type === 'ForOfStatement' && node.await;
}

function isCalled({ node, outer }: Path): boolean {
  if (outer?.node.type === 'ParenthesizedExpression') return isCalled(outer);
  if (outer?.node.type === 'CallExpression') return outer.node.callee === node;
  return outer?.node.type === 'TaggedTemplateExpression';
}

export class Body implements Contents {
  readonly insertions: Insertion[] = [];
  readonly variables: Contents['variables'] = [];
  readonly functions: string[] = [];
  readonly sort: Sort | undefined;
  callsEval = false;
  obstacle: string | undefined;
  /** The `finally` blocks that have code to end with. */
  private readonly finalizers = new Set<AnyNode>();
  private hasReturned = false;
  private statementStart = -1;

  constructor(
    private readonly node: FunctionNode,
    readonly isStrict: boolean,
    private readonly shared: Shared,
  ) {
    if (node.generator) this.sort = 'generator';
    else if (node.async) this.sort = 'async';
  }

  /** Inserts around the whole body, and has `visit` go through it. */
  whole([opening, closing]: code.Around, visit: () => void): void {
    const { body } = this.node;
    if (body.type === 'BlockStatement') {
      this.insert(directivesOf(body).at(-1)?.end ?? body.start + 1, opening);
      visit();
      this.insert(body.end - 1, code.RETURNS_NOTHING + closing);
    } else {
      const [before, after] = nested([`{${opening}return `, `${closing}}`], aroundResult(body));
      this.insert(body.start, before);
      visit();
      this.insert(body.end, after);
    }
  }

  /** Inserts what goes before a node, and gives what `leave` is to insert after it. */
  enter(path: Path): string {
    this.note(path);
    const { node, outer } = path;
    if (node.type === 'BlockStatement' && outer && this.enterHandler(node, outer.node)) return '';
    const [before, after] = nested(this.aroundAsPart(node, outer?.node), this.aroundOwn(path));
    this.insert(node.start, before);
    return after;
  }

  leave({ node, outer }: Path, after: string): void {
    if (
      outer?.node.type === 'TryStatement' &&
      outer.node.finalizer === node &&
      this.finalizers.delete(node)
    ) {
      this.insert(node.end - 1, code.aroundFinally(node.start)[1]);
    }
    // A statement with no semicolon may now end in a bracket, which the next line could continue.
    if (this.insertions.at(-1)?.at === node.end && this.lacksSemicolon(node, outer?.node))
      this.insert(node.end, ';');
    this.insert(node.end, after);
  }

  private insert(at: number, text: string): void {
    if (text !== '') this.insertions.push({ at, order: this.shared.insertions++, code: text });
  }

  private lacksSemicolon(node: AnyNode, holder: AnyNode | undefined): boolean {
    const isSimple =
      node.type === 'ExpressionStatement' ||
      node.type === 'ReturnStatement' ||
      node.type === 'ThrowStatement' ||
      (node.type === 'VariableDeclaration' && !isLoopHead(node, holder));
    return isSimple && this.shared.source[node.end - 1] !== ';';
  }

  private note({ node, outer }: Path): void {
    if (node.type === 'ExpressionStatement') this.statementStart = node.start;
    else if (node.type === 'ReturnStatement') this.hasReturned = true;
    else if (node.type === 'FunctionDeclaration' && node.id) this.functions.push(node.id.name);
    else if (node.type === 'CallExpression') {
      const callee = withoutBrackets(node.callee);
      this.callsEval ||= callee.type === 'Identifier' && callee.name === 'eval';
    } else if (node.type === 'VariableDeclaration') {
      if (node.kind === 'var') for (const { id } of node.declarations) this.variables.push(id);
      if (node.kind === 'await using' && isLoopHead(node, outer?.node))
        this.obstacle = 'it has await using in the head of a loop';
    }
  }

  /** A suspended function can resume in a `catch` or `finally` block. Says whether this is one. */
  private enterHandler(block: AnyNode, holder: AnyNode): boolean {
    const isFinally = holder.type === 'TryStatement' && holder.finalizer === block;
    if (!isFinally && holder.type !== 'CatchClause') return false;
    if (this.sort) this.insert(block.start + 1, code.resuming(isFinally ? 'finally' : undefined));
    if (isFinally && this.hasReturned) {
      this.finalizers.add(block);
      this.insert(block.start + 1, code.aroundFinally(block.start)[0]);
    }
    return true;
  }

  /** What a node needs for being a part of its holder. */
  private aroundAsPart(node: AnyNode, holder: AnyNode | undefined): code.Around {
    switch (holder?.type) {
      case 'ReturnStatement':
        // An async generator awaits what it returns.
        return this.node.async && this.node.generator
          ? nested(code.passing('await'), aroundResult(node))
          : aroundResult(node);
      case 'AwaitExpression':
      case 'YieldExpression':
        return code.passing(this.pointOf(holder));
      case 'ForOfStatement':
        if (!holder.await || node === holder.left) return NOTHING;
        return node === holder.right ? code.passing('for await') : [`{${code.resuming()}`, '}'];
      default:
        return NOTHING;
    }
  }

  private pointOf(node: AwaitExpression | YieldExpression): Point {
    if (node.type === 'AwaitExpression') return 'await';
    if (!node.delegate) return 'yield';
    return this.node.async ? 'async yield*' : 'yield*';
  }

  private aroundOwn({ node, outer }: Path): code.Around {
    switch (node.type) {
      case 'ReturnStatement':
        return aroundReturn(node);
      case 'AwaitExpression':
      case 'YieldExpression':
        return this.aroundSuspending(node, isCalled({ node, outer }));
      case 'VariableDeclaration':
        return node.kind === 'await using' ? code.aroundUsing(node.start) : NOTHING;
      default:
        // `continue` needs its label right before the loop.
        return isForAwait(node) && outer?.node.type !== 'LabeledStatement'
          ? code.AROUND_LOOP
          : NOTHING;
    }
  }

  private aroundSuspending(
    node: AwaitExpression | YieldExpression,
    isCallee: boolean,
  ): code.Around {
    // A statement that starts with a bracket would continue the line before it.
    const guard = node.start === this.statementStart ? '0,' : '';
    const value = node.argument ? '' : code.passing('yield').join('void 0');
    const resuming = isCallee ? code.AROUND_RESUMING_CALLEE : code.AROUND_RESUMING;
    return nested([guard, ''], nested(resuming, ['', value]));
  }
}

function aroundReturn({ argument }: ReturnStatement): code.Around {
  return argument ? NOTHING : [`{${code.RETURNS_NOTHING}`, '}'];
}

function isLoopHead(node: AnyNode, holder: AnyNode | undefined): boolean {
  return (
    holder !== undefined &&
    /^For(In|Of)?Statement$/.test(holder.type) &&
    'body' in holder &&
    holder.body !== node
  );
}
