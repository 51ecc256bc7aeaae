import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { printed } from '../../support/loading.mjs';
import {
  NPM_INSTALL,
  outputOf,
  packedProject,
  tarball,
  writeFiles,
} from '../../support/packed.mjs';
import { root, scratchFolder } from '../../support/process.mjs';

describe('tickwatch/otel from the installed package', () => {
  it('needs no OpenTelemetry package, and has the same figures by import and by require', () => {
    const project = packedProject({
      'app.mjs': `
        import { createRequire } from 'node:module';
        import { time } from 'tickwatch';
        import * as imported from 'tickwatch/otel';
        const require = createRequire(import.meta.url);
        const required = require('tickwatch/otel');
        time('a', () => {});
        require('tickwatch').time('a', () => {});
        const { resourceMetrics } = await imported.metricProducer().collect();
        const calls = resourceMetrics.scopeMetrics[0].metrics[0].dataPoints[0].value;
        const isSame = imported.metricProducer === required.metricProducer;
        console.log(JSON.stringify([Object.keys(required), isSame, calls]));`,
    });
    expect(JSON.parse(outputOf(project, 'node', ['app.mjs']))).to.eql([
      ['metricProducer'],
      true,
      2,
    ]);
  });

  it('is not loaded by tickwatch itself', () => {
    const source = `require('tickwatch').report();
      console.log(JSON.stringify(Object.keys(require.cache).filter((it) => /dist.otel/.test(it))));`;
    expect(printed(packedProject(), source)).to.eql([]);
  });

  it('installs beside an old SDK with no conflict', () => {
    const name = '@opentelemetry/sdk-metrics';
    const project = writeFiles(scratchFolder(), {
      'package.json': JSON.stringify({ dependencies: { [name]: 'file:sdk' } }),
      'sdk/package.json': JSON.stringify({ name, version: '0.33.0' }),
    });
    outputOf(project, 'npm', [...NPM_INSTALL, '--ignore-scripts', '--strict-peer-deps', tarball()]);
    expect(outputOf(project, 'npm', ['ls', name])).to.match(/tickwatch@.*\n.*metrics@0\.33\.0/);
  });

  it("has types that a strict program can give to the SDK's readers", () => {
    const program = `
      import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
      import { PeriodicExportingMetricReader, ConsoleMetricExporter } from '@opentelemetry/sdk-metrics';
      import { metricProducer, type MetricProducerOptions } from 'tickwatch/otel';
      const options: MetricProducerOptions = { threads: 'own', match: 'db.*', groups: ['io'] };
      const exporter = new ConsoleMetricExporter();
      new PeriodicExportingMetricReader({ exporter, metricProducers: [metricProducer()] });
      new PrometheusExporter({ metricProducers: [metricProducer(options)] });
      // @ts-expect-error: no such choice
      metricProducer({ threads: 'some' });
      // @ts-expect-error: the result has the SDK's type, and is not any
      metricProducer().shutdown();`;
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: 'node16',
      target: 'es2022',
      types: ['node'],
      typeRoots: [join(root, 'node_modules/@types')],
    };
    const project = packedProject({
      'program.cts': program,
      'program.mts': program,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    });
    const scope = 'node_modules/@opentelemetry';
    symlinkSync(join(root, scope), join(project, scope));
    expect(outputOf(project, join(root, 'node_modules/.bin/tsc'), [])).to.equal('');
  });
});
