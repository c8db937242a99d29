
// The figures of a hop, and the words for them. Times are in microseconds.

/** Names the elements that HopFigures and HopTimeline write. Those of time are undefined if nothing matched. */
function figuresOf([matched, lost, unmatched, reordered, duplicated, min, mean, max, median, p99]) {
  return { matched, lost, unmatched, reordered, duplicated, min, mean, max, median, p99 };
}

const milliseconds = (micros) => (micros == null ? UNKNOWN : `${(micros / 1000).toFixed(3)} ms`);
const roughly = (micros) => `${Number((micros / 1000).toPrecision(Math.abs(micros) < 1e5 ? 2 : 3))} ms`;
const utc = (micros) => instant(Math.floor(micros / 1000)).replace(/\.000$/, "");
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const lossOf = ({ matched, lost }) => (lost === 0 ? 0 : lost / (matched + lost));
const hopKey = ({ from, to }) => JSON.stringify([from, to]);
const hopName = ({ from, to }) => `${from} \u2192 ${to}`;

function percent(figures) {
  if (figures.matched + figures.lost === 0) {
    return UNKNOWN;
  }
  const share = (100 * lossOf(figures)).toLocaleString("en-US", { maximumSignificantDigits: 3 });
  return share === "100" && figures.matched > 0 ? ">99.9%" : share + "%";
}

const GRADES = {
  fast: "mean delay below 10 ms",
  slow: "from 10 ms",
  slower: "from 100 ms",
  leaky: "loss below 1%",
  lossy: "loss from 1%",
  unknown: "not known",
};

/** @param blind whether one of the hop's points is not reporting now */
function gradeOf(figures, blind) {
  if (figures.lost > 0) {
    return lossOf(figures) >= 0.01 ? "lossy" : "leaky";
  } else if (blind || figures.matched === 0 || figures.mean < 0) {
    return "unknown";
  }
  return figures.mean >= 100_000 ? "slower" : figures.mean >= 10_000 ? "slow" : "fast";
}

const STATES = {
  incomplete: "has missed frames or records",
  restarted: "has restarted",
  misconfigured: "is configured differently from the others",
  late: "is late",
  silent: "is silent",
  ended: "has been stopped",
};
