"""Measures how a finished session opens and scrubs. The arguments go to `scansearch simulate`."""
import json
import statistics
import sys

import webdriver
from page import harness

OPEN = """
    const began = performance.now();
    location.hash = arguments[0];
    while (!document.querySelector(".story")?.textContent.startsWith("Ended")) {
        await new Promise(requestAnimationFrame);
    }
    return performance.now() - began;
"""
# With `moves`, each frame shows another step: through all of them and back.
FRAMES = """
    const [moves] = arguments;
    const slider = document.querySelector(".timeline input");
    const last = Number(slider.max), gaps = [];
    let before = await new Promise(requestAnimationFrame);
    for (let i = 0; i < 2 * last; i++) {
        if (moves) {
            slider.value = Math.abs(last - i - 1);
            slider.dispatchEvent(new Event("input"));
        }
        const now = await new Promise(requestAnimationFrame);
        gaps.push(now - before);
        before = now;
    }
    return gaps;
"""


def processor_seconds(browser):
    """Of the page's process: script, layout, and the painting of the canvases."""
    metrics = browser.devtools("Performance.getMetrics")["metrics"]
    return next(metric["value"] for metric in metrics if metric["name"] == "ProcessTime")


def measure(browser, daemon, session):
    browser.resize(1360, 800)
    browser.open(daemon.url)
    browser.devtools("Performance.enable")
    figures = {"open_ms": browser.run(OPEN, f"#/sessions/{session}")}
    for name, moves in ("idle", False), ("scrubbing", True):
        began = processor_seconds(browser)
        gaps = browser.run(FRAMES, moves)
        figures |= {f"{name}_frame_ms_median": statistics.median(gaps),
                    f"{name}_frame_ms_95": statistics.quantiles(gaps, n=20)[-1],
                    f"{name}_cpu_ms": 1000 * (processor_seconds(browser) - began) / len(gaps)}
    return figures


def main():
    log = harness.record(" ".join(sys.argv[1:]) or "rooms --edges 1100 --holes")
    daemon, browser = harness.Daemon("--quiet"), webdriver.Browser()
    try:
        state = daemon.post("/v1/sessions/import", "\n".join(map(json.dumps, log)))
        figures = {"walls": state["progress"]["walls"], "scans": state["cost"]["scans"],
                   **measure(browser, daemon, state["id"])}
    finally:
        browser.close()
        daemon.stop()
    print(json.dumps({name: round(value, 1) for name, value in figures.items()}))


if __name__ == "__main__":
    main()
