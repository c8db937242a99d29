
// What the pages share. Text from the input reaches them through textContent only.
const byId = (id) => document.getElementById(id);
const UNKNOWN = "\u2013";
const count = (n) => n.toLocaleString("en-US");
const instant = (millis) => new Date(millis).toISOString().replace("T", " ").replace("Z", "");
const sentence = (text) => text[0].toUpperCase() + text.slice(1) + ".";
const AXIS = { stroke: "#5a6575", grid: { stroke: "#eceef2", width: 1 }, ticks: { show: false } };
const TIME_AXIS = { ...AXIS, space: 110, size: 30, values: (_, ticks, index, space, gap) => ticks.map((tick) => tickLabel(tick, gap)) };
const inUtc = (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC");

function duration(millis) {
  const [size, unit] = [[86400e3, "d"], [3600e3, "h"], [60e3, "min"]].find(([size]) => millis >= 2 * size) ?? [1e3, "s"];
  return `${Number((millis / size).toPrecision(3))} ${unit}`;
}

function add(parent, tag, content = "", className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = content;
  element.className = className;
  return element;
}

function tickLabel(seconds, gap) {
  const whole = instant(Math.round(seconds * 1000));
  return gap >= 86400 ? whole.slice(0, 10) : gap >= 3600 ? whole.slice(5, 16) : whole.slice(11, gap >= 1 ? 19 : 23);
}
