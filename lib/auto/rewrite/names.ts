// Names a function as a stack trace would, or else by where it stands.
import type { AnyNode } from 'acorn';
import { isClass, isFunction, withoutBrackets, type FunctionNode } from './nodes';

const LONGEST_PART = 40;

/** A node and those around it. */
export interface Path {
  node: AnyNode;
  outer: Path | undefined;
}

/** Gives a name as its author wrote it, which a source map may know. */
export type Original = (name: AnyNode & { name: string }) => string;

const cut = (text: string): string =>
  text.length > LONGEST_PART
    ? `${text.slice(0, LONGEST_PART).replace(/[\ud800-\udbff]$/, '')}…`
    : text;

export class Namer {
  constructor(private readonly original: Original) {}

  /** The name of the function at the end of a path. */
  nameOf(path: Path): string {
    return this.givenName(path) ?? this.nameFromPlace(path);
  }

  /** The text of a name or of a short chain of properties, such as `db.query`. */
  private textOf(wrapped: AnyNode): string | undefined {
    const node = withoutBrackets(wrapped);
    if (node.type === 'Identifier') return this.original(node);
    if (node.type === 'Super') return 'super';
    // Compilers call an imported function as `(0, file.name)()`.
    if (node.type === 'SequenceExpression') return this.textOf(node.expressions.at(-1) ?? node);
    if (node.type !== 'MemberExpression') return undefined;
    const key = this.keyOf(node.property, node.computed);
    const owner = this.textOf(node.object);
    if (key === 'prototype' || owner === undefined) return owner ?? key;
    return owner.length + key.length > LONGEST_PART ? key : joined(owner, key);
  }

  private keyOf(key: AnyNode, computed: boolean): string {
    if (key.type === 'PrivateIdentifier') return `#${key.name}`;
    if (key.type === 'Literal') return cut(String(key.value));
    if (key.type === 'Identifier' && !computed) return key.name;
    return `[${this.textOf(key) ?? 'computed'}]`;
  }

  /** The name of a function or a class: its own, or that of what it is assigned to. */
  private givenName(path: Path): string | undefined {
    const { node, outer } = outermostOfValue(path);
    const { id } = path.node as FunctionNode;
    const holder = outer?.node;
    if (holder?.type === 'AssignmentExpression' && holder.right === node) {
      const target = this.textOf(holder.left);
      // `Db.prototype.query = function query() {}` is a method.
      if (!id || target?.endsWith(`.${id.name}`)) return target;
    }
    if (id) return this.original(id);
    switch (holder?.type) {
      case 'VariableDeclarator':
        return this.textOf(holder.id);
      case 'AssignmentPattern':
        return this.textOf(holder.left);
      case 'ExportDefaultDeclaration':
        return 'default';
      case 'Property':
        return withKind(holder.kind, this.keyOf(holder.key, holder.computed));
      case 'MethodDefinition':
      case 'PropertyDefinition': {
        const classPath = outer?.outer?.outer;
        const owner = classPath && this.givenName(classPath);
        const kind = 'kind' in holder ? holder.kind : '';
        if (kind === 'constructor') return `new ${owner ?? 'class'}`;
        const key = this.keyOf(holder.key, holder.computed);
        return withKind(kind, owner === undefined ? key : joined(owner, key));
      }
      default:
        return undefined;
    }
  }

  private nameFromPlace(path: Path): string {
    const { node, outer } = outermostOfValue(path);
    const holder = outer?.node;
    if (
      (holder?.type === 'CallExpression' || holder?.type === 'NewExpression') &&
      holder.callee !== node
    ) {
      const callee = this.textOf(holder.callee);
      const [first] = holder.arguments;
      const topic =
        first?.type === 'Literal' && typeof first.value === 'string'
          ? `('${cut(first.value)}')`
          : '';
      if (callee !== undefined)
        return `${holder.type === 'NewExpression' ? 'new ' : ''}${callee}${topic} callback`;
    }
    for (let around = outer; around !== undefined; around = around.outer) {
      const name =
        isFunction(around.node) || isClass(around.node) ? this.givenName(around) : undefined;
      if (name !== undefined) return `anonymous in ${name}`;
    }
    return 'anonymous';
  }
}

const joined = (owner: string, key: string): string =>
  owner + (key.startsWith('[') ? '' : '.') + key;

const withKind = (kind: string, name: string): string =>
  kind === 'get' || kind === 'set' ? `${kind} ${name}` : name;

/** Whether `holder` only hands on the value of `node`. esbuild keeps a name as `__name(fn, 'name')`. */
function handsOn(holder: AnyNode, node: AnyNode): boolean {
  if (holder.type === 'ParenthesizedExpression' || holder.type === 'LogicalExpression') return true;
  if (holder.type === 'ConditionalExpression') return holder.test !== node;
  return (
    holder.type === 'CallExpression' &&
    holder.callee.type === 'Identifier' &&
    holder.callee.name === '__name'
  );
}

function outermostOfValue(path: Path): Path {
  const { node, outer } = path;
  return outer && handsOn(outer.node, node) ? outermostOfValue(outer) : path;
}
