// Goes through a file, and finds its functions and what to insert into each.
import type { AnyNode, Program } from 'acorn';
import { Body, type Insertion, type Shared } from './body';
import { aroundBody } from './code';
import { whyUntimed } from './hazards';
import type { Path } from './names';
import { forEachChild, hasDirective, isClass, isFunction, type FunctionNode } from './nodes';

/** What there is to do in a file. */
export interface Plan {
  insertions: Insertion[];
  /** The rows' names, by their index in the file's table. */
  names: string[];
  /** The functions that have to be left as they are. */
  untimed: { name: string; why: string }[];
}

/** Where a node stands. */
interface Surroundings {
  /** The function that it is in, if that is to be timed. */
  body: Body | undefined;
  isStrict: boolean;
  isInWith: boolean;
}

/** A `with` statement would ask its object for the inserted names. */
const WITH = 'a with statement would see the timing';

/** `nameOf` gives the row of a function, or nothing if it is not to be timed. */
export function planFile(
  program: Program,
  source: string,
  file: string,
  nameOf: (path: Path) => string | undefined,
): Plan {
  const plan: Plan = { insertions: [], names: [], untimed: [] };
  const shared: Shared = { source, insertions: 0 };

  function visitFunction(node: FunctionNode, path: Path, around: Surroundings): void {
    if (hasDirective(node.body, 'use asm')) return;
    const isStrict = around.isStrict || hasDirective(node.body, 'use strict');
    const outside = { ...around, isStrict, body: undefined };
    for (const parameter of node.params) visit(parameter, path, outside);
    const name = nameOf(path);
    if (name === undefined) {
      visit(node.body, path, outside);
      return;
    }
    const body = new Body(node, isStrict, shared);
    if (around.isInWith) body.obstacle = WITH;
    body.whole(aroundBody(file, plan.names.push(name) - 1, body.sort), () => {
      visit(node.body, path, { ...outside, body });
    });
    const why = whyUntimed(node, body);
    if (why !== undefined) plan.untimed.push({ name, why });
    else for (const insertion of body.insertions) plan.insertions.push(insertion);
  }

  function visit(node: AnyNode, outer: Path | undefined, around: Surroundings): void {
    const path = { node, outer };
    const { body } = around;
    const after = body?.enter(path) ?? '';
    if (isFunction(node)) {
      visitFunction(node, path, around);
    } else {
      let inside = isClass(node) ? { ...around, isStrict: true } : around;
      if (node.type === 'WithStatement') {
        inside = { ...around, isInWith: true };
        if (body) body.obstacle = WITH;
      }
      forEachChild(node, (child) => {
        visit(child, path, inside);
      });
    }
    body?.leave(path, after);
  }

  const isStrict = program.sourceType === 'module' || hasDirective(program, 'use strict');
  visit(program, undefined, { body: undefined, isStrict, isInWith: false });
  plan.insertions.sort((a, b) => a.at - b.at || a.order - b.order);
  return plan;
}
