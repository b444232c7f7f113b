/** The style of every HTML page. No status is told by colour alone: each has a word and a sign. */

const THEME = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --ink: #1a2029; --quiet: #566070; --line: #dfe3e9; --link: #1358b8; --mark: #eaf1fc;
  --pass: #14714b; --fail: #b3261e; --error: #7a3aa8; --warning: #805500; --on-tone: #fff; --tone: var(--quiet);
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #12151a; --card: #1b2027; --ink: #e4e8ee; --quiet: #9da8b7; --line: #313945; --link: #8ab8ff; --mark: #212e42;
    --pass: #5fcf9c; --fail: #ff958c; --error: #d0a5f5; --warning: #ecc060; --on-tone: #12151a;
  }
}
.pass { --tone: var(--pass); --sign: "\\2713"; }
.fail { --tone: var(--fail); --sign: "\\2715"; }
.error { --tone: var(--error); --sign: "?"; }
.warning { --tone: var(--warning); --sign: "!"; }
.aside { --tone: var(--quiet); --sign: "\\2260"; }
`;

const TEXT = `
* { box-sizing: border-box; }
html { scroll-padding-top: .5rem; -webkit-text-size-adjust: 100%; }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--page); max-width: 72rem; margin: 0 auto; padding: 1.25rem 1.5rem 4rem; overflow-wrap: anywhere; }
h1 { font-size: 1.9rem; line-height: 1.15; letter-spacing: -.02em; margin: 0; }
h2 { font-size: 1.25rem; letter-spacing: -.01em; margin: 2.25rem 0 .6rem; }
h3 { font-size: 1.02rem; margin: 1.6rem 0 .5rem; }
h4, h5 { font-size: 1em; font-weight: 600; margin: 0; }
h5 { margin-top: 1.1rem; }
p { margin: .4rem 0; }
a { color: var(--link); text-decoration-thickness: 1px; text-underline-offset: .15em; text-decoration-color: color-mix(in srgb, currentColor 35%, transparent); }
a:hover { text-decoration-color: currentColor; }
sub, sup { line-height: 0; }
strong { font-weight: 600; }
small { display: block; font-size: .87rem; }
small, .quiet { color: var(--quiet); font-weight: 400; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; border-radius: 3px; }
.skip:not(:focus) { position: absolute; clip-path: inset(50%); }
.card { background: var(--card); border: 1px solid var(--line); border-radius: .6rem; }
.status { display: inline-block; justify-self: start; font-size: .8rem; line-height: 1.4rem; font-weight: 600; padding: 0 .5rem; border-radius: .7rem; white-space: nowrap; color: var(--tone); background: color-mix(in srgb, var(--tone) 11%, transparent); }
.status::before { content: var(--sign); content: var(--sign) / ""; margin-right: .35em; }
.status.fail, .status.error { color: var(--on-tone); background: var(--tone); }
summary { cursor: pointer; }
.fold { margin: .5rem 0; }
.fold > summary { width: fit-content; padding: .15rem 0; color: var(--link); }
`;

const TABLES_AND_FIGURES = `
.scroll { overflow-x: auto; margin: .5rem 0 .8rem; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; overflow-wrap: break-word; }
th, td { text-align: left; padding: .25rem 1.1rem .25rem 0; border-bottom: 1px solid var(--line); max-width: 32rem; }
th { color: var(--quiet); font-weight: 600; vertical-align: bottom; }
td { white-space: pre-line; vertical-align: baseline; }
td small { min-width: 14rem; }
.numbers :is(th, td) { text-align: right; padding: .15rem 0 .15rem 1.1rem; }
.numbers :is(th, td):first-child { text-align: left; padding-left: 0; }
.numbers td { white-space: nowrap; }
.numbers tr:has(+ tr > td:first-child:empty) td { border-color: transparent; }
table :is(th, td).long { min-width: 12rem; white-space: pre-line; overflow-wrap: anywhere; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr)); gap: 1rem; margin: .6rem 0; align-items: start; }
.figures img { display: block; width: 100%; max-width: 36rem; height: auto; background: #fff; border: 1px solid var(--line); border-radius: .4rem; }
.spark { vertical-align: middle; }
.spark polyline { fill: none; stroke: var(--link); stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.spark rect { fill: var(--fail); opacity: .25; }
`;

const OVERVIEW = `
.brand { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem; margin: 0 0 .7rem; }
.outcome { display: grid; grid-template-columns: auto 1fr; gap: 0 1rem; align-items: center; padding: 1.1rem 1.25rem; border-radius: .55rem .55rem 0 0; background: color-mix(in srgb, var(--tone) 8%, transparent); }
.outcome::before { content: var(--sign); content: var(--sign) / ""; grid-row: span 2; width: 3rem; border-radius: 50%; font-size: 1.5rem; line-height: 3rem; font-weight: 700; text-align: center; color: var(--on-tone); background: var(--tone); }
.outcome h1 { color: var(--tone); }
.outcome p { margin: .1rem 0 0; }
.answers { margin: 0; padding: 0 1.25rem; }
.answers > div { display: grid; grid-template-columns: 8.5rem minmax(0, 1fr); gap: 0 1rem; padding: .7rem 0; }
.answers > div + div { border-top: 1px solid var(--line); }
dt { color: var(--quiet); font-weight: 600; }
dd { margin: 0; }
dd p, dd .fold { margin: 0 0 .15rem; }
.cause { font-size: 1.1rem; line-height: 1.35; }
dd small + p { margin-top: .4rem; }
dd li { margin: .5rem 0; }
dd li .cause { font-size: 1em; }
`;

const STUDIES = `
.rows { list-style: none; margin: 0; padding: 0; }
.rows > li { display: grid; grid-template-columns: 7.6rem minmax(0, 1fr); align-items: baseline; padding: .5rem 1rem; border-top: 1px solid var(--line); }
.rows.card > li:first-child { border-top: 0; }
.rows p { margin: 0; white-space: pre-line; }
.rows div > a:first-child { font-weight: 600; }
.rows > li:target, .study:target > summary { background: var(--mark); box-shadow: inset 3px 0 var(--link); }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem .75rem; margin: 0 -.25rem; padding: .6rem .25rem; background: var(--page); }
.controls[hidden] { display: none; }
.controls :is(input[type=search], button, label) { font: inherit; color: inherit; padding: .35rem .7rem; background: var(--card); border: 1px solid var(--line); border-radius: .4rem; }
.controls input[type=search] { flex: 1 1 11rem; min-width: 0; font-size: 1rem; line-height: 1.4; }
.controls :is(button, label) { cursor: pointer; white-space: nowrap; }
.controls [role=radiogroup] { display: flex; flex-wrap: wrap; gap: .3rem; }
.controls [type=radio] { margin: 0 .4rem 0 0; vertical-align: -.1em; accent-color: var(--link); outline: 0; }
.controls label:has(:checked) { border-color: var(--link); background: var(--mark); }
.controls label:has(:focus-visible) { outline: 2px solid var(--link); outline-offset: 1px; }
::placeholder { color: var(--quiet); }
.controls output:empty { position: absolute; }
.controls output { color: var(--quiet); }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.25rem; margin: .4rem 0; }
.subject > .card { overflow: clip; }
.matrix { padding: .6rem 1rem; border-bottom: 1px solid var(--line); }
.study { content-visibility: auto; contain-intrinsic-size: auto 2.6rem; }
.study[open] { contain-intrinsic-size: auto 30rem; }
.study + .study { border-top: 1px solid var(--line); }
.study > summary { display: grid; grid-template-columns: 7.6rem minmax(0, 17rem) minmax(0, 1fr) auto 1.2rem; align-items: baseline; padding: .55rem 1rem; outline-offset: -2px; list-style: none; }
.study > summary::-webkit-details-marker { display: none; }
.study > summary:hover { background: var(--mark); }
.study > summary::after { content: ""; justify-self: end; width: .45rem; height: .45rem; border: solid var(--quiet); border-width: 0 2px 2px 0; rotate: -45deg; translate: 0 -.1rem; }
.study[open] > summary { background: color-mix(in srgb, var(--ink) 4%, transparent); }
.study[open] > summary::after { rotate: 45deg; }
.about { padding: 0 1rem; color: var(--quiet); }
.tally { font-size: .87rem; color: var(--quiet); white-space: nowrap; }
.evidence { padding: .1rem 1rem .8rem 8.6rem; border-top: 1px solid var(--line); }
@media screen {
  .study:not([open]) .about { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
  .filtered { display: none !important; }
}
`;

const WIDTHS_AND_PRINT = `
@media screen and (min-width: 72rem) {
  html { scroll-padding-top: 4.5rem; }
  .controls { position: sticky; top: 0; z-index: 1; flex-wrap: nowrap; }
  .controls :is([role=radiogroup], output) { flex: none; }
}
@media (max-width: 52rem) {
  .study > summary { grid-template-columns: 7.6rem minmax(0, 1fr) auto 1.2rem; }
  .about { grid-area: 2 / 2 / auto / -1; padding: 0; font-size: .87rem; }
  .evidence { padding-left: 1rem; }
}
@media screen and (max-width: 36rem) {
  body { padding: .6rem .6rem 3rem; font-size: 14.5px; line-height: 1.42; }
  h1 { font-size: 1.45rem; }
  .brand { margin-bottom: .4rem; }
  .outcome { padding: .7rem .8rem; gap: 0 .7rem; }
  .outcome::before { width: 2.3rem; line-height: 2.3rem; font-size: 1.2rem; }
  .answers { padding: 0 .8rem; }
  .answers > div { display: block; padding: .45rem 0; }
  dt { font-size: .8rem; }
  .cause { font-size: 1rem; }
  table { font-size: .8rem; width: max-content; }
  th, td { max-width: 16rem; }
  .numbers :is(th, td) { padding-left: .6rem; }
  .controls { gap: .4rem; }
  .controls [role=radiogroup] { display: contents; }
  .controls input[type=search] { flex-basis: 100%; }
  .rows > li { display: block; }
  .rows > li > .status { float: left; margin-right: .5rem; }
  .rows p { clear: left; }
  .study > summary { grid-template-columns: auto minmax(0, 1fr) 1rem; column-gap: .5rem; }
  .about, .tally { grid-column: 1 / -1; }
  .tally { grid-row: 3; }
  .study:has(> summary > .pass) .tally { display: none; }
  .rows > li, .study > summary, .evidence, .matrix { padding-inline: .7rem; }
}
@media print {
  @page { margin: 14mm; }
  html { font-size: 12px; print-color-adjust: exact; }
  body { font-size: 1rem; max-width: none; padding: 0; background: none; }
  .controls, .skip, nav, .study > summary::after { display: none; }
  .study { content-visibility: visible; }
  details::details-content { content-visibility: visible; }
  .fold > summary { list-style: none; color: inherit; font-weight: 600; }
  a { color: inherit; text-decoration: none; }
  .subject > .card { overflow: visible; border-width: 1px 0 0; border-radius: 0; }
  .study > summary { background: color-mix(in srgb, var(--ink) 4%, transparent); }
  .scroll { overflow: visible; }
  table { max-width: 100%; }
  .numbers td { white-space: normal; }
  td small, table :is(th, td).long { min-width: 4rem; }
  .figures { grid-template-columns: 1fr 1fr; }
  h2, h3, h5, summary { break-after: avoid; }
  tr, img, summary, .rows > li { break-inside: avoid; }
}
`;

export const STYLE = [THEME, TEXT, TABLES_AND_FIGURES, OVERVIEW, STUDIES, WIDTHS_AND_PRINT].join('');
