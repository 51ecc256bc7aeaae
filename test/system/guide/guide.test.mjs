// The guide, followed from its first command to its last with the tarball.
import { copyFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { tarball } from '../../support/packed.mjs';
import { root } from '../../support/process.mjs';
import { Reader } from './reader.mjs';
import { walkThroughsIn } from './steps.mjs';

describe('the guide', () => {
  const parts = walkThroughsIn(readFileSync(join(root, 'docs/guide.md'), 'utf8'));
  let reader;
  before(() => {
    reader = new Reader();
    copyFileSync(tarball(), join(reader.folder, basename(tarball())));
  });

  it('has five walk-throughs after its set-up, and each shows a result', () => {
    const shows = parts.map(({ steps }) => steps.some((step) => step.shown));
    expect(shows).to.eql([false, true, true, true, true, true]);
  });

  for (const { title, steps } of parts) it(`works as shown: ${title}`, () => reader.follow(steps));
});

describe('the check of the guide', () => {
  const following = (...blocks) => {
    const markdown = blocks.map(([info, text]) => `\`\`\`${info}\n${text}\n\`\`\`\n`).join('');
    const [{ steps }] = walkThroughsIn(`# Guide\n${markdown}`);
    return new Reader().follow(steps).then(
      () => 'passed',
      (error) => error.message,
    );
  };
  const PROGRAM = ['js', '// a.mjs\nconsole.log(1);'];

  it('passes for the true output, and fails for another', async () => {
    expect(await following(PROGRAM, ['sh', 'node a.mjs'], ['output', '1'])).to.equal('passed');
    expect(await following(PROGRAM, ['sh', 'node a.mjs'], ['output', '2'])).to.include('to equal');
  });

  it('fails for a command that fails, on any line of a block', async () => {
    expect(await following(['sh', 'node missing.mjs\ntrue'])).to.include('exit code 1');
  });

  it('fails for a server that prints something else, or ends', async () => {
    const server = ['sh server', 'echo listening; exec sleep 60'];
    expect(await following(server, ['output interrupted', 'listening'])).to.equal('passed');
    expect(await following(server, ['output interrupted', 'down'])).to.include('to equal');
    expect(await following(['sh server', 'echo no'])).to.equal('the server ended:\nno\n');
  });

  it('refuses a block that it would not run', () => {
    expect(() => following(['js', 'console.log(1);'])).to.throw('cannot follow this block');
    expect(() => following(['output', '1'])).to.throw('has no command above it');
  });
});
