export const style = `
:root { color-scheme: light dark; --text: #1f2328; --dim: #59636e; --line: #d1d9e0; --page: #fff;
  --panel: #f6f8fa; --good: #116329; --good-back: #dafbe1; --bad: #b3161f; --bad-back: #ffe2e0;
  --part-back: #fff3bf; --accent: #0969da; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6edf3; --dim: #9198a1; --line: #3d444d; --page: #0d1117; --panel: #151b23;
    --good: #56d364; --good-back: #12261e; --bad: #ff8a83; --bad-back: #3a1618;
    --part-back: #352a08; --accent: #58a6ff; }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page);
  max-width: 78rem; margin: 0 auto; padding: 1rem 1.5rem 4rem; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; border-bottom: 1px solid var(--line); }
a { color: var(--accent); }
.dim, figcaption { color: var(--dim); }
.banner { padding: .6rem 1rem; border-radius: 6px; font-weight: 600; }
.good { color: var(--good); background: var(--good-back); }
.bad { color: var(--bad); background: var(--bad-back); }
.part { background: var(--part-back); }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .87rem; font-variant-numeric: tabular-nums; }
th, td { border: 1px solid var(--line); padding: .2rem .5rem; text-align: right; }
th:first-child, .words th, .words td { text-align: left; }
thead th { vertical-align: bottom; background: var(--panel); }
td a { color: inherit; }
input, select { font: inherit; padding: .3rem .5rem; }
input { width: min(30rem, 90%); }
details { border-bottom: 1px solid var(--line); padding: .3rem 0; overflow-wrap: anywhere; }
summary { cursor: pointer; }
.tag { font-size: .8rem; padding: .05rem .45rem; border-radius: 1rem; white-space: nowrap; }
pre { background: var(--panel); padding: .6rem; overflow: auto; max-height: 30rem; font-size: 13px; }
.plots { display: flex; flex-wrap: wrap; gap: 1rem; }
figure { margin: 0; width: 24rem; max-width: 100%; }
svg text { fill: var(--dim); font-size: 11px; }
svg line { stroke: var(--line); }
svg polyline { fill: none; stroke: var(--accent); stroke-width: 2; }
svg circle { fill: var(--accent); }
`;

// The filter lives in the address, so that links in the page, and links to it, can set it.
export const script = `
const input = document.getElementById('filter');
const entries = [...document.querySelectorAll('details[data-tags]')];
function apply() {
  const words = input.value.toLowerCase().split(/\\s+/).filter(Boolean);
  const shown = entries.filter((entry) => {
    const tags = entry.dataset.tags.toLowerCase().split(' ');
    const text = entry.textContent.toLowerCase();
    const fits = (word) => (/^(case|area|in|is):/.test(word) ? tags.includes(word) : text.includes(word));
    entry.hidden = !words.every(fits);
    return !entry.hidden;
  });
  if (words.length > 0 && shown.length <= 4) for (const entry of shown) entry.open = true;
  document.getElementById('shown').textContent = shown.length + ' of ' + entries.length;
}
function follow(hash) {
  if (!hash.startsWith('#filter=')) return;
  input.value = new URLSearchParams(hash.slice(1)).get('filter');
  apply();
  input.scrollIntoView();
}
input.addEventListener('input', apply);
addEventListener('hashchange', () => follow(location.hash));
addEventListener('click', (event) => follow(event.target.closest('a')?.hash ?? ''));
apply();
follow(location.hash);
`;
