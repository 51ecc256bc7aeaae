// Small questions about the parser's nodes.
import type {
  AnonymousFunctionDeclaration,
  AnyNode,
  ArrowFunctionExpression,
  FunctionDeclaration,
  FunctionExpression,
} from 'acorn';

export type FunctionNode =
  FunctionDeclaration | AnonymousFunctionDeclaration | FunctionExpression | ArrowFunctionExpression;

export const isFunction = (node: AnyNode): node is FunctionNode =>
  node.type === 'FunctionDeclaration' ||
  node.type === 'FunctionExpression' ||
  node.type === 'ArrowFunctionExpression';

export const isClass = (
  node: AnyNode,
): node is AnyNode & { type: `Class${'Declaration' | 'Expression'}` } =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

export function withoutBrackets(node: AnyNode): AnyNode {
  return node.type === 'ParenthesizedExpression' ? withoutBrackets(node.expression) : node;
}

/** The statements such as `'use strict'` that a body or a file starts with. */
export function directivesOf(body: AnyNode): (AnyNode & { directive?: string })[] {
  if (body.type !== 'BlockStatement' && body.type !== 'Program') return [];
  const end = body.body.findIndex(
    (it) => it.type !== 'ExpressionStatement' || it.directive === undefined,
  );
  return body.body.slice(0, end < 0 ? undefined : end);
}

export const hasDirective = (body: AnyNode, text: string): boolean =>
  directivesOf(body).some((it) => it.directive === text);

const isNode = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && typeof (value as AnyNode).type === 'string';

export function forEachChild(node: AnyNode, visit: (child: AnyNode) => void): void {
  if (node.type === 'Identifier' || node.type === 'Literal') return;
  for (const value of Object.values(node) as unknown[]) {
    if (isNode(value)) visit(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) visit(item);
  }
}
