// server-timing-frameworks.test.mjs compiles this file, and never runs it.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import express from 'express';
import Fastify from 'fastify';
import { serverTiming, type Middleware } from 'tickwatch';

const timing: Middleware = serverTiming();
createServer((request, response) => timing(request, response, () => response.end()));
export const result: number = serverTiming()({}, {}, () => 1);
export const ownMiddleware: Middleware = (_request, _response, next) => next();

express().use(serverTiming());

Fastify().addHook('onRequest', serverTiming());
Fastify({ http2: true }).addHook('onRequest', serverTiming());
Fastify().get('/', { onRequest: serverTiming() }, () => 'text');

// Koa ships no types. This is the form that @types/koa gives to middleware.
type ForKoa = (
  context: { req: IncomingMessage; res: ServerResponse; path: string },
  next: () => Promise<unknown>,
) => unknown;
export const forKoa: ForKoa = serverTiming();

// @ts-expect-error: next is missing
serverTiming()({}, {});
