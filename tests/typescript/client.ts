// What a strict client needs of the types that are generated from the OpenAPI document.
import type { components, operations } from "../../build/openapi";

type Schemas = components["schemas"];
type Json<Holder> = Holder extends { content: { "application/json": infer Value } } ? Value : never;
type Body<Name extends keyof operations> = Json<operations[Name]["requestBody"]>;
type Replies<Name extends keyof operations> = operations[Name]["responses"];

// A rate is a number in a reply, and may have a unit in a request.
export const rates = (bearer: Schemas["Bearer"], config: Schemas["Config"]): unknown[] =>
  [bearer.qos.mbr_dl, config.ue_ambr?.dl, config.apns?.[0].ambr?.ul].map((rate) => rate?.toFixed());
export const bearer: Body<"activateBearer"> = { qos: { qci: 1, mbr_dl: "12 Gbps", gbr_dl: 64000 } };

export const patch: Body<"patchConfig"> = {
  timers: { t3485: null },
  security: null,
  ue_ambr: { dl: "1 Gbps", ul: null },
  apns: [{ name: "internet", ambr: { dl: "1 Gbps" } }],
};
// @ts-expect-error
export const misspelt: Body<"patchConfig"> = { timers: { t3458: "1s" } };

type Contents = Replies<"listEvents">[200]["content"];
export const events = (page: Contents[keyof Contents]): Schemas["Event"][] => page.items;

// What has a default may be left out.
export const load: Body<"startLoad"> = { thresholds: {} };
export const subscriber: Body<"addSubscribers"> = { imsi: "001010000000001", k: "00", opc: "00" };
export const filter: Schemas["PacketFilter"] = {};
export const bulk: Body<"pageUes"> = { imsi: "001010000000001", count: 2 };

type Refusal = Replies<"activateBearer">[400 | 404 | 409]["content"]["application/problem+json"];
export const detail = (refusal: Refusal): string => refusal.detail;
