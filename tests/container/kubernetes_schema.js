// Reads a JSON list of Kubernetes objects, and prints a line for each fault against their schemas.
import { readFileSync } from "node:fs";

// The validators pass over unknown keys, which a cluster refuses. They read every key that they
// know, so this copy of `value` keeps in `unread` the paths that nothing has asked for yet.
function watched(value, path, unread) {
  if (value === null || typeof value !== "object") return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, member] of Object.entries(value)) {
    const child = watched(member, `${path}/${key}`, unread);
    unread.add(`${path}/${key}`);
    Object.defineProperty(copy, key, {
      enumerable: true,
      get() {
        unread.delete(`${path}/${key}`);
        return child;
      },
    });
  }
  return copy;
}

async function faultsOf(object) {
  const { apiVersion, kind } = object;
  const models = await import(`kubernetes-models/${apiVersion}/${kind}`).catch(() => ({}));
  if (!models[kind]) return [`${apiVersion} has no ${kind}`];
  const unread = new Set();
  try {
    models[kind].prototype.validate.call(watched(object, "", unread));
  } catch (error) {
    return [error.message];
  }
  return [...unread].map((path) => `${path} is unknown`);
}

for (const object of JSON.parse(readFileSync(0, "utf8"))) {
  for (const fault of await faultsOf(object)) console.log(`${object.kind}: ${fault}`);
}
