// The parts of schemas/openapi.json that the console reads, for the JSDoc comments.

type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
type Query = Record<string, string | number | null | undefined>;
type Child = Node | string | null | undefined | false | Child[];
type Side = "mme" | "sim";
type Direction = "uplink" | "downlink";

interface Call {
  method: string;
  path: string;
  body?: Json;
  file?: File;
  /** Keys of the body that are never shown. */
  secrets?: string[];
}
interface Page<Item> {
  items: Item[];
  next: string | null;
}
interface Cause {
  layer: string;
  code: number;
  name: string;
}
interface Tai {
  plmn: string;
  tac: number;
}
interface Traffic {
  packets: number;
  bytes: number;
}

interface Status {
  version: string | null;
  uptime_ms: number;
  pending_procedures: number;
  rules: number;
  enbs?: number;
  ues?: { total: number; registered: number; connected: number };
  bearers?: { total: number };
  sim?: { enbs: number; ues: number; registered: number };
  s1?: string;
  mme?: string | null;
  transports?: string[];
}

interface Bearer {
  ebi: number;
  linked_ebi: number | null;
  state: string;
  apn?: string;
  pdn_type?: string | null;
  ipv4?: string | null;
  ipv6?: string | null;
  ambr?: { dl: number; ul: number };
  qos: { qci: number; mbr_dl?: number; mbr_ul?: number; gbr_dl?: number; gbr_ul?: number };
  tft: Record<string, string | number>[];
  uplink: Traffic;
  downlink: Traffic;
}

interface Ue {
  imsi: string | null;
  emm_state: string;
  ecm_state: string;
  guti: string | null;
  imeisv: string | null;
  test_mode: string | null;
  test_loop: string | null;
  bearers: Bearer[];
  security: {
    ciphering: string;
    integrity: string;
    ksi: number;
    uplink_count: number;
    downlink_count: number;
  } | null;
  enb: number | null;
  tai: Tai | null;
  connection: { mme_ue_id: number | null; enb_ue_id: number | null } | null;
  reachability?: string | null;
  radio_capability?: {
    release: number;
    categories?: string[];
    dl_categories?: string[];
    ul_categories?: string[];
  } | null;
  without_pdn?: boolean;
  ue_ambr?: { dl: number; ul: number } | null;
  t3412: string | null;
  psm: { t3324: string } | null;
  edrx: { cycle: string } | null;
}

/** As the MME sees it, or with `mmes` as a virtual one sees itself. */
interface Enb {
  id: number;
  name: string | null;
  plmn: string;
  type: string | null;
  enb_id?: number;
  tais?: Tai[];
  tac?: number;
  address?: string | null;
  since?: string;
  connections?: number;
  overloaded?: boolean;
  mmes?: { state: string; name: string | null; connections: number }[];
}

interface JournalEvent {
  seq: number;
  time: string;
  type: string;
  side: Side;
  imsi: string | null;
  enb: number | null;
  ebi?: number;
  direction?: Direction;
  message?: string;
  hex?: string;
  fields?: Json;
  retransmission?: number;
  machine?: string;
  to?: string | null;
  timer?: string;
  expiry?: number;
  last?: boolean;
  procedure?: string;
  result?: string;
  cause?: Cause | null;
  duration_ms?: number;
  rule?: number;
  action?: string;
  plane?: string;
  size?: number;
  kind?: string;
  level?: string;
  text?: string;
}
interface EventPage extends Page<JournalEvent> {
  after: number;
  missed: number;
}

/** A step of the ladder: one message in the layers that were seen of it, or a note. */
interface Rung {
  first: JournalEvent;
  nas?: JournalEvent;
  s1ap?: JournalEvent;
  rrc?: JournalEvent;
  rule?: JournalEvent;
  note?: JournalEvent;
}

interface Subscriber {
  imsi: string;
  count: number;
  msisdn: string | null;
  algorithm: string;
  amf: string;
  sqn: number;
  apns: (string | { name: string; ipv4?: string | null; ipv6?: string | null })[];
  built_in: boolean;
}
/** A file of one JSON object is answered with the subscriber, which has none of these. */
interface Imported {
  added?: number;
  ignored_columns?: string[];
  warnings?: string[];
}
interface Sms {
  time: string;
  imsi: string;
  direction: Direction;
  from: string | null;
  to: string | null;
  text: string | null;
  hex: string | null;
  parts: number;
}
interface Warning {
  id: number;
  state: string;
  since: string;
  message_id: number;
  serial_number: number;
  text: string | null;
  warning_type: { type?: string } | null;
  area: Json;
  repetition_period: number;
  broadcasts: number;
}

interface HeldMessage {
  id: number;
  imsi: string | null;
  direction: Direction;
  message: string;
  held_ms: number;
}
interface Rule {
  id: number;
  side: Side;
  match: {
    imsi: string | null;
    enb: number | null;
    direction: string | null;
    message: string | null;
    fields: Json;
  };
  action: string;
  skip: number;
  times: number | null;
  probability: number;
  cause: Cause | null;
  back_off: string | null;
  delay: string | null;
  mac: string | null;
  patch: Json;
  matches: number;
  hits: number;
  held_count: number;
  held: HeldMessage[];
}

type Latency = { p50: number; p99: number; max: number } | null;
interface Second {
  second: number;
  flows: number;
  procedures: number;
  failures: number;
  latency_ms: Latency;
}
interface Tally {
  count: number;
  results: Record<string, number>;
  failures: { result: string; cause: Cause | null; detail: string | null; count: number }[];
  latency_ms: Latency;
}
interface Load {
  id: number;
  state: string;
  passed: boolean | null;
  detail: string | null;
  violations: string[];
  plan: { ues: number; enbs: number; flow: string | Record<string, number>; rate: number | null };
  duration_ms: number;
  rate: number;
  flows: { planned: number | null; succeeded: number; failed: number; pending: number };
  procedures: Record<string, Tally>;
  series: Second[];
}

interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: Json[];
  default?: Json;
  minimum?: number;
  maximum?: number;
  examples?: Json[];
  required?: string[];
  properties?: Record<string, Schema>;
  items?: Schema;
  anyOf?: Schema[];
  allOf?: Schema[];
}
interface Described {
  $ref?: string;
  name?: string;
  in?: string;
  description?: string;
  schema?: Schema;
  content?: Record<string, { schema?: Schema }>;
}
interface Operation {
  tags: string[];
  operationId: string;
  summary: string;
  description?: string;
  parameters?: Described[];
  requestBody?: Described;
  responses: Record<string, Described>;
}
interface OpenApi {
  info: { description: string };
  paths: Record<string, Record<string, Operation> & { parameters?: Described[] }>;
}

/** What a view is given. `signal` ends its polling when another view takes its place. */
interface Place {
  id: string;
  query: URLSearchParams;
  signal: AbortSignal;
}
