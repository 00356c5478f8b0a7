import { z } from 'zod';
import { RteError } from '../protocol/errors.js';
import type { ServerResolver } from './resolver.js';
import { aFunction } from './validate.js';

/** One entry of the writer's model picker. */
export interface ModelOption {
  id: string;
  title: string;
  resolver: ServerResolver;
}

export const modelNames = {
  id: z.string().regex(/^[!-~]{1,100}$/, 'expected 1 to 100 characters and no space'),
  title: z.string().trim().min(1).max(100),
};

export const listOfModels = <Model extends { id: string }>(model: z.ZodType<Model>) =>
  z
    .array(model)
    .refine((list) => new Set(list.map(({ id }) => id)).size === list.length, 'two models have the same id')
    .default([]);

export const models = listOfModels(z.strictObject({ ...modelNames, resolver: aFunction<ServerResolver>() }));

/**
 * The model that a request names, or else the first. A server with no `models` option ignores the request's `model`
 * field.
 */
export function modelFor(models: ModelOption[], id: unknown): ModelOption | undefined {
  if (!models.length || id == null || id === '') return models[0];
  const model = models.find((model) => model.id === id);
  if (model) return model;
  const ids = models.map(({ id }) => id).join(', ');
  throw new RteError('invalid-request', `Check the request: "model": expected one of ${ids}.`);
}
