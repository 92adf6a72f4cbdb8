// From events to the rungs of a ladder.
//
// The journal has a NAS message up to five times: as sent and as received, in its S1AP carrier on
// both sides, and as an RRC step. They make one rung. Any of them can be missing: a real eNB tells
// nothing, and a rule may stop a message half-way.

/** TS 36.331 messages whose only part in the ladder is to carry NAS. */
const RRC_CARRIERS = /^([UD]LInformationTransfer|RRCConnectionSetupComplete)/;

/** The parts of one message are never further apart than this many rungs. */
const REACH = 60;

/** @param {JournalEvent} event */
const isSent = ({ side, direction }) => (side === "mme") === (direction === "downlink");

/**
 * The NAS PDUs in an S1AP message, as hex.
 * @param {Json | undefined} fields @returns {string[]}
 */
export function nasPdusOf(fields) {
  if (!fields || typeof fields !== "object") return [];
  return Object.entries(fields).flatMap(([key, value]) =>
    key === "nas_pdu" ? [String(value)] : nasPdusOf(value),
  );
}

class Ladder {
  /** @type {Rung[]} */
  rungs = [];
  /** Sent events whose reception has been seen. @type {Set<JournalEvent>} */
  arrived = new Set();

  /**
   * Earlier rungs of the event's UE and direction, oldest first.
   * @param {JournalEvent} event
   */
  near({ imsi, direction }) {
    const fits = (/** @type {Rung} */ { first, note }) =>
      !note && first.imsi === imsi && first.direction === direction;
    return this.rungs.slice(-REACH).filter(fits);
  }

  /**
   * Whether it is the reception of a message that has its rung.
   * @param {JournalEvent} event @param {"nas" | "s1ap"} layer
   */
  isEcho(event, layer) {
    if (isSent(event)) return false;
    const sent = this.near(event)
      .map((rung) => rung[layer])
      .findLast(
        (each) => each && isSent(each) && each.hex === event.hex && !this.arrived.has(each),
      );
    if (sent) this.arrived.add(sent);
    return Boolean(sent);
  }

  /** @param {JournalEvent} event */
  nas(event) {
    if (this.isEcho(event, "nas")) return;
    const hasRoom = (/** @type {Rung} */ { nas, s1ap }) => !nas && nasPdusOf(s1ap?.fields).length;
    const carrier = !isSent(event) && this.near(event).findLast(hasRoom);
    if (carrier) carrier.nas = event;
    else this.rungs.push({ first: event, nas: event });
  }

  /** @param {JournalEvent} event */
  s1ap(event) {
    if (this.isEcho(event, "s1ap")) return;
    const room = isSent(event) ? nasPdusOf(event.fields).length : 0;
    const waiting = this.near(event).filter(({ nas, s1ap }) => nas && isSent(nas) && !s1ap);
    const carried = room ? waiting.slice(-room) : [];
    for (const rung of carried) rung.s1ap = event;
    if (!carried.length) this.rungs.push({ first: event, s1ap: event });
  }

  /** @param {JournalEvent} event */
  rrc(event) {
    const lacksIt = (/** @type {Rung} */ { nas, s1ap, rrc }) =>
      !rrc &&
      (event.direction === "uplink" ? nas && !s1ap : s1ap?.message === "downlink-nas-transport");
    const carried = RRC_CARRIERS.test(event.message ?? "") && this.near(event).filter(lacksIt);
    const rung = carried && carried.findLast(({ rule }) => rule?.action !== "drop");
    if (rung) rung.rrc = event;
    else this.rungs.push({ first: event, rrc: event });
  }

  /**
   * A hit on a message that is yet to be sent has no rung to mark.
   * @param {JournalEvent} event
   */
  rule(event) {
    const isHit = (/** @type {Rung} */ { nas, s1ap }) =>
      [nas, s1ap].some((each) => each?.message === event.message);
    const rung = !isSent(event) && this.near(event).findLast(isHit);
    if (rung && !rung.rule) rung.rule = event;
    else this.rungs.push({ first: event, note: event });
  }
}

/**
 * @param {JournalEvent[]} events
 * @param {Side} side whose states and results are shown; of the other side, only what failed
 */
export function rungsOf(events, side) {
  const ladder = new Ladder();
  for (const event of events) {
    const { type } = event;
    const isRoutine = type === "state" || event.result === "success";
    if (type === "nas" || type === "s1ap" || type === "rrc" || type === "rule") ladder[type](event);
    else if (event.side === side || !isRoutine) ladder.rungs.push({ first: event, note: event });
  }
  return ladder.rungs;
}
