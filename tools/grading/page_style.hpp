// The style sheet of the class's page. Its colours are those of the teaching views.
#pragma once

#include <string_view>

namespace polyc::grading {

inline constexpr std::string_view page_style = R"css(
:root {
  color-scheme: light dark;
  --page: #eef0f4; --surface: #ffffff; --raised: #f7f8fa; --border: #d3d8e0;
  --text: #1b2130; --muted: #5d6678; --accent: #2557d6;
  --pass: #b5dfc2; --good: #136c34; --bad: #b3202c;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #0e1117; --surface: #171b24; --raised: #1e2330; --border: #323a4a;
    --text: #e2e6ee; --muted: #98a2b6; --accent: #7fa6ff;
    --pass: #1f4d33; --good: #73d798; --bad: #ff959b;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 80rem; margin: 0 auto; padding: 1rem; background: var(--page); color: var(--text);
  font: 0.875rem/1.4 system-ui, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif;
}
h1, h2, p, pre, dl, dd { margin: 0; }
h1 { font-size: 1.3rem; overflow-wrap: anywhere; }
h2 {
  font-size: inherit; padding: 0.5rem 0.75rem;
  background: var(--raised); border-bottom: 1px solid var(--border);
}
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
code, pre { font: 0.8125rem/1.4 var(--mono); }
.muted, dt, thead th { color: var(--muted); font-weight: 400; }
.bad, .actual { color: var(--bad); }
.expected { color: var(--good); }
.tag {
  padding: 0 0.4rem; border: 1px solid var(--border); border-radius: 1rem;
  color: var(--muted); font-size: 0.75rem; white-space: nowrap;
}

header { display: flex; flex-wrap: wrap; align-items: end; gap: 0.75rem 2rem; }
header > :first-child { flex: 1 1 16rem; }
header dl { display: flex; gap: 1.5rem; }
header dd { font-size: 1.3rem; font-weight: 650; }
.histogram { display: flex; align-items: end; gap: 2px; height: 2.25rem; }
.histogram i { width: 0.9rem; min-height: 1px; background: var(--accent); }
.axis { display: flex; justify-content: space-between; font-size: 0.7rem; }

section {
  margin-top: 1rem; overflow-x: auto;
  background: var(--surface); border: 1px solid var(--border); border-radius: 0.5rem;
}
section > p { padding: 0.5rem 0.75rem; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.3rem 0.75rem; text-align: left; font-weight: 400; }
tbody tr { border-top: 1px solid var(--border); }
tbody tr:hover, summary:hover { background: var(--raised); }
tbody th { min-width: 11rem; overflow-wrap: anywhere; }
.number { width: 1%; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.wide { width: 50%; }
.bar { width: 7rem; height: 0.5rem; border-radius: 1rem; background: var(--page); overflow: hidden; }
.bar i { display: block; height: 100%; background: var(--accent); }
.bar.bad i { background: var(--bad); }

/* A cell for each test. A failure is also the taller, for those who cannot tell the colours. */
.cells { display: flex; flex-wrap: wrap; align-items: center; gap: 1px; min-width: 12rem; }
.cells > * { width: var(--cell); height: 0.5rem; border-radius: 1px; background: var(--pass); }
.cells > a { height: 1rem; background: var(--bad); }

details + details { border-top: 1px solid var(--border); }
summary { padding: 0.4rem 0.75rem; cursor: pointer; overflow-wrap: anywhere; }
.failure { margin: 0 0.75rem 0.6rem 1.75rem; scroll-margin-top: 3rem; overflow-wrap: anywhere; }
.failure:target { outline: 2px solid var(--accent); outline-offset: 0.25rem; }
pre {
  margin-top: 0.25rem; padding: 0.4rem 0.6rem; white-space: pre-wrap;
  background: var(--raised); border-left: 0.2rem solid var(--border);
}
@media print { * { print-color-adjust: exact; } }
)css";

} // namespace polyc::grading
