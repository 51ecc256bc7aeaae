// Finds the functions that would behave differently with their body inside a `try` block.
import type { AnyNode, Pattern } from 'acorn';
import type { FunctionNode } from './nodes';

/** What a function's own code has in it, outside the functions in that. */
export interface Contents {
  isStrict: boolean;
  /** The targets of its `var` declarations. */
  variables: Pattern[];
  /** The names of all its function declarations, in blocks too. */
  functions: string[];
  callsEval: boolean;
  /** Why it cannot be timed, if some statement is the cause. */
  obstacle?: string;
}

function namesIn(pattern: AnyNode | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((it) => namesIn(it.type === 'Property' ? it.value : it));
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

function declaredFunction(statement: AnyNode): string[] {
  if (statement.type === 'LabeledStatement') return declaredFunction(statement.body);
  return statement.type === 'FunctionDeclaration' && statement.id ? [statement.id.name] : [];
}

/** At the top of a body, a function declaration is like `var`. In a block it is like `let`. */
function sharedName(node: FunctionNode, contents: Contents): string | undefined {
  const atTop = node.body.type === 'BlockStatement' ? node.body.body.flatMap(declaredFunction) : [];
  if (atTop.length === 0) return undefined;
  if (contents.callsEval && !contents.isStrict) return 'it declares a function and calls eval';
  const taken = new Set(['arguments', ...[...node.params, ...contents.variables].flatMap(namesIn)]);
  const isAtTop = new Set(atTop);
  for (const name of contents.isStrict ? atTop : contents.functions) {
    if (taken.has(name) && isAtTop.has(name)) return `it declares ${name} twice`;
    taken.add(name);
  }
  return undefined;
}

/** Why a function has to be left as it is, if it has to. */
export function whyUntimed(node: FunctionNode, contents: Contents): string | undefined {
  return contents.obstacle ?? sharedName(node, contents);
}
