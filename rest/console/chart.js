// A line chart over the seconds of a load run.

import { div, h, span, svg, update } from "./dom.js";
import { panel } from "./widgets.js";

const GRID_LINES = 4;

/** @typedef {{name: string, look: string, value: (second: Second) => number | undefined}} Line */

/**
 * The least of 1, 2 or 5 times a power of ten that is no less.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * A second without a value breaks the line.
 * @param {Second[]} series @param {Line} line
 */
function pathOf(series, { value }) {
  const steps = series.map((second, index) => {
    const goesOn = index > 0 && value(series[index - 1]) !== undefined;
    const y = value(second);
    return y === undefined ? "" : `${goesOn ? "L" : "M"}${index} ${-y}h0`;
  });
  return steps.join("");
}

/**
 * @param {string} name @param {Line[]} lines @param {(value: number) => string} format
 * @param {number} leastStep of the scale
 */
export function chart(name, lines, format, leastStep) {
  const [legend, scale, times, cursor] = ["legend", "scale", "times", "cursor"].map((look) =>
    div(look),
  );
  const drawing = svg("svg", { preserveAspectRatio: "none", role: "img", "aria-label": name });
  /** @type {Second[]} */
  let series = [];
  /** Where the pointer is, from 0 to 1. @type {number | null} */
  let pointed = null;

  function showValues() {
    const index = Math.round((pointed ?? 1) * (series.length - 1));
    const second = series[index];
    const entries = lines.map((line) => {
      const value = second && line.value(second);
      return span(line.look, line.name, h("b", {}, value === undefined ? "–" : format(value)));
    });
    update(legend, entries);
    cursor.hidden = pointed === null || !second;
    cursor.style.left = `${(100 * index) / Math.max(series.length - 1, 1)}%`;
  }

  /** @param {PointerEvent} event */
  function point({ type, clientX }) {
    const { left, width } = drawing.getBoundingClientRect();
    pointed = type === "pointerleave" ? null : Math.min(Math.max((clientX - left) / width, 0), 1);
    showValues();
  }

  const plot = h(
    "div",
    { class: "plot", onpointermove: point, onpointerleave: point },
    drawing,
    cursor,
  );
  return {
    element: panel(name, null, legend, div("chart", scale, plot, times)),
    /** @param {Second[]} seconds */
    draw(seconds) {
      series = seconds;
      const most = Math.max(
        0,
        ...lines.flatMap((line) => series.map((each) => line.value(each) ?? 0)),
      );
      const step = roundStep(Math.max(most / GRID_LINES, leastStep));
      const [top, width] = [step * GRID_LINES, Math.max(series.length - 1, 1)];
      const levels = Array.from({ length: GRID_LINES + 1 }, (_, index) => top - index * step);
      const grid = levels.map((level) => `M0 ${-level}H${width}`).join("");
      drawing.setAttribute("viewBox", `0 ${-top} ${width} ${top}`);
      const paths = lines.map((line) => svg("path", { class: line.look, d: pathOf(series, line) }));
      update(drawing, svg("path", { class: "grid", d: grid }), paths);
      update(
        scale,
        levels.map((level) => span("", format(level))),
      );
      update(
        times,
        [0, 0.5, 1].map((share) => span("", `${(series[0]?.second ?? 0) + share * width} s`)),
      );
      showValues();
    },
  };
}
