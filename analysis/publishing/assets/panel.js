// Draws each "try it" panel from the grid in its data-panel attribute.
(function () {
  "use strict";

  function make(name, attributes, text) {
    const isSvg = ["svg", "g", "line", "path", "text"].includes(name);
    const node = isSvg
      ? document.createElementNS("http://www.w3.org/2000/svg", name)
      : document.createElement(name);
    for (const [key, value] of Object.entries(attributes || {})) node.setAttribute(key, value);
    if (text !== undefined) node.textContent = text;
    return node;
  }

  function extent(values) {
    let low = Infinity;
    let high = -Infinity;
    for (const value of values) {
      if (value === null) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return low < high ? [low, high] : [low - 1, high + 1];
  }

  function ticks([low, high], wanted) {
    const rough = (high - low) / wanted;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
    const found = [];
    for (let count = Math.ceil(low / step); count * step <= high + step / 1e6; count++) {
      found.push(Number((count * step).toPrecision(10)));
    }
    return found;
  }

  function label(value) {
    return value.toLocaleString("en", { maximumFractionDigits: 8 }).replace("-", "\u2212");
  }

  function pathThrough(xs, ys, toX, toY) {
    let drawing = false;
    const steps = ys.map((y, index) => {
      const move = drawing ? "L" : "M";
      drawing = y !== null;
      return drawing ? `${move}${toX(xs[index]).toFixed(1)} ${toY(y).toFixed(1)}` : "";
    });
    return steps.join("");
  }

  function drawChart(panel, chart, start, width) {
    const box = { left: 62, right: width - 16, top: 8, bottom: 262 };
    const toX = (x) =>
      box.left + ((x - panel.xs[0]) / (panel.xs[1] - panel.xs[0])) * (box.right - box.left);
    const toY = (y) =>
      box.bottom - ((y - panel.ys[0]) / (panel.ys[1] - panel.ys[0])) * (box.bottom - box.top);
    const svg = make("svg", {
      viewBox: `0 0 ${width} 306`,
      role: "img",
      "aria-label": `${panel.yLabel} against ${chart.xLabel}`,
    });
    for (const y of ticks(panel.ys, 6)) {
      svg.append(make("line", { x1: box.left, x2: box.right, y1: toY(y), y2: toY(y) }));
      svg.append(make("text", { x: box.left - 6, y: toY(y) + 4, "text-anchor": "end" }, label(y)));
    }
    for (const x of ticks(panel.xs, width < 500 ? 4 : 8)) {
      svg.append(make("text", { x: toX(x), y: box.bottom + 18, "text-anchor": "middle" }, label(x)));
    }
    const middle = (box.left + box.right) / 2;
    svg.append(make("text", { x: middle, y: 300, "text-anchor": "middle" }, chart.xLabel));
    for (const [shown, kind] of [[start, "start"], [chart, "current"]]) {
      (shown.lines || []).forEach((line, index) => {
        const d = pathThrough(shown.x, line.y, toX, toY);
        svg.append(make("path", { d, class: kind, stroke: panel.colours[index % 8] }));
      });
    }
    return svg;
  }

  function drawLegend(panel, chart) {
    const legend = make("p", { class: "legend" });
    chart.lines.forEach((line, index) => {
      const item = make("span");
      item.append(make("i", { style: `background:${panel.colours[index % 8]}` }), line.name);
      legend.append(item);
    });
    legend.append(make("span", {}, "Dotted: the starting setting"));
    return legend;
  }

  function setUp(figure) {
    const panel = JSON.parse(figure.dataset.panel);
    const solved = panel.charts.filter((chart) => !chart.error);
    // The axes hold still, so that the eye sees the curves move.
    panel.xs = extent(solved.flatMap((chart) => chart.x));
    panel.ys = extent(solved.flatMap((chart) => chart.lines.flatMap((line) => line.y)));
    const chartAt = (positions) =>
      panel.charts[
        positions.reduce((index, at, i) => index * panel.controls[i].values.length + at, 0)
      ];
    const start = chartAt(panel.controls.map((control) => control.start));
    const drawing = make("div", { class: "drawing" });

    const sliders = panel.controls.map((control) => {
      const range = { type: "range", min: 0, max: control.values.length - 1, value: control.start };
      const slider = make("input", range);
      const row = make("label", { title: control.name });
      row.append(make("span", {}, control.label), slider, make("output"));
      figure.append(row);
      slider.addEventListener("input", redraw);
      return slider;
    });

    function redraw() {
      sliders.forEach((slider, index) => {
        const value = panel.controls[index].values[slider.value];
        slider.nextSibling.textContent = value;
        slider.setAttribute("aria-valuetext", value);
      });
      const chart = chartAt(sliders.map((slider) => Number(slider.value)));
      if (chart.error) {
        drawing.replaceChildren(make("p", {}, chart.error));
        return;
      }
      drawing.replaceChildren(
        make("p", { class: "note" }, panel.yLabel),
        drawChart(panel, chart, start, Math.max(drawing.clientWidth, 280)),
        drawLegend(panel, chart),
      );
    }

    figure.append(drawing);
    redraw();
    // The width also changes when a sidebar folds, with no resizing of the window.
    new ResizeObserver(() => requestAnimationFrame(redraw)).observe(figure);
  }

  for (const figure of document.querySelectorAll("figure[data-panel]:not(.panel)")) {
    figure.classList.add("panel");
    setUp(figure);
  }
})();
