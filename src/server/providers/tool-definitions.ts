// Rewrites the name and JSON Schema of an MCP tool into a form that every provider accepts.

import { createHash } from 'node:crypto';
import type { ToolDescription } from '../resolver.js';

type Schema = Record<string, unknown> & { properties?: Record<string, unknown>; required?: string[] };

/** The JSON Schema keywords that providers reject at the top level of a tool's schema. */
const NOT_AT_TOP = ['allOf', 'anyOf', 'oneOf', 'not', 'enum', 'const', '$ref'];
/**
 * How deeply branches and references are followed. A limit is needed because a schema can refer to itself.
 */
const DEEPEST = 5;

/**
 * Returns a tool name that providers accept: up to 64 letters, digits, `_` and `-`. Any other name is cleaned
 * up, and gets a hash that keeps it unique.
 */
function safeName(name: string): string {
  if (/^[\w-]{1,64}$/.test(name)) return name;
  const mark = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${name.replace(/[^\w-]/g, '_').slice(0, 55)}_${mark}`;
}

const listIn = (value: unknown) => (Array.isArray(value) ? (value as unknown[]) : []);

function referredTo({ $ref }: Schema, root: Schema): unknown[] {
  if (typeof $ref !== 'string' || !$ref.startsWith('#/')) return [];
  const path = $ref.slice(2).split('/');
  return [path.reduce<unknown>((within, name) => (Object(within) as Schema)[name], root)];
}

/**
 * Flattens a schema into the properties of all its branches. A property is required only if it is required
 * whichever branch applies.
 */
function fieldsOf(
  schema: Schema,
  root: Schema,
  depth = 0,
): Required<Pick<Schema, 'properties' | 'required'>> {
  const read = (list: unknown[]) =>
    depth < DEEPEST ? list.map((branch) => fieldsOf(Object(branch) as Schema, root, depth + 1)) : [];
  const always = [schema, ...read([...listIn(schema.allOf), ...referredTo(schema, root)])];
  const choices = [read(listIn(schema.anyOf)), read(listIn(schema.oneOf))];
  const forms = new Map<string, Map<string, unknown>>();
  for (const { properties } of [...always, ...choices.flat()]) {
    for (const [name, form] of Object.entries(properties ?? {}))
      forms.set(name, (forms.get(name) ?? new Map<string, unknown>()).set(JSON.stringify(form), form));
  }
  const inEach = choices.flatMap(([first, ...others]) =>
    (first?.required ?? []).filter((name) => others.every(({ required }) => required.includes(name))),
  );
  return {
    properties: Object.fromEntries(
      Array.from(forms, ([name, all]) => [
        name,
        all.size > 1 ? { anyOf: [...all.values()] } : [...all.values()][0],
      ]),
    ),
    required: [...new Set([...always.flatMap(({ required }) => listIn(required) as string[]), ...inEach])],
  };
}

/**
 * Returns a tool's definition for the provider. Top-level keywords that providers reject, such as `anyOf`, are moved
 * into the description. That is safe because the MCP server still checks the input against the original schema.
 */
export function definitionOf({ name, description, inputSchema }: ToolDescription) {
  const tool = { type: 'function' as const, name: safeName(name) };
  const entries = Object.entries(inputSchema);
  const refused = entries.filter(([keyword]) => NOT_AT_TOP.includes(keyword));
  const rest = Object.fromEntries(entries.filter(([keyword]) => !NOT_AT_TOP.includes(keyword)));
  if (!refused.length)
    return { ...tool, description, inputSchema: { properties: {}, ...rest, type: 'object' as const } };
  const condition = `The input must also match this JSON Schema: ${JSON.stringify(Object.fromEntries(refused))}`;
  return {
    ...tool,
    description: [description, condition].filter(Boolean).join('\n\n'),
    inputSchema: { ...rest, ...(fieldsOf(inputSchema, inputSchema) as object), type: 'object' as const },
  };
}
