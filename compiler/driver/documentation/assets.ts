// The style sheet and the script of the HTML documentation. Both work from file:// addresses.

export const styleSheet = `
:root { color-scheme: light dark; --text: #1f2328; --faint: #59636e; --page: #fff;
  --panel: #f5f7f9; --rule: #d8dee4; --link: #0b5cad; --keyword: #a0284f; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e3e8ee; --faint: #9aa4af; --page: #14181d; --panel: #1d232b; --rule: #343c46;
    --link: #79b8ff; --keyword: #ff8fa8; }
}
* { box-sizing: border-box; }
body { margin: 0; display: flex; color: var(--text); background: var(--page);
  font: 16px/1.55 system-ui, sans-serif; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
nav { flex: 0 0 18rem; height: 100vh; position: sticky; top: 0; overflow-y: auto; padding: 1.25rem;
  background: var(--panel); border-right: 1px solid var(--rule); font-size: .92rem; }
nav ul { list-style: none; margin: .75rem 0; padding: 0; overflow-wrap: anywhere; }
nav .home { font-size: 1.25rem; font-weight: 600; }
nav [aria-current] { font-weight: 700; color: var(--text); }
input { width: 100%; margin-top: .75rem; padding: .4rem .6rem; font: inherit; color: inherit;
  background: var(--page); border: 1px solid var(--rule); border-radius: 6px; }
#results:not(:empty) + ul { display: none; }
#results small { display: block; color: var(--faint); margin-bottom: .3rem; }
main { flex: 1; min-width: 0; max-width: 60rem; padding: 1rem 2.5rem 4rem; }
h2 { margin-top: 2.25rem; border-bottom: 1px solid var(--rule); }
code, pre { font: .9rem/1.5 ui-monospace, "DejaVu Sans Mono", monospace; }
pre { margin: .5rem 0; padding: .6rem .8rem; background: var(--panel); border-radius: 6px;
  overflow-x: auto; }
.signature { white-space: pre-wrap; border-left: 3px solid var(--rule); border-radius: 0 6px 6px 0; }
:target > .signature { border-left-color: var(--link); }
.name { font-weight: 700; color: inherit; }
.keyword { color: var(--keyword); }
.condition { float: right; color: var(--faint); }
.contents a { margin-right: .5rem; }
section { margin: 1.5rem 0; }
section > :not(.signature) { margin: .5rem 0 .5rem 1.25rem; }
summary { color: var(--faint); cursor: pointer; }
table { border-collapse: collapse; width: 100%; }
td, th { padding: .35rem 1.25rem .35rem 0; vertical-align: top; text-align: left;
  border-bottom: 1px solid var(--rule); }
@media (max-width: 45rem) {
  body { display: block; }
  nav { position: static; height: auto; max-height: 14rem; }
  main { padding: 1rem; }
}
`;

/** It follows a definition of `names`: a list of [name, module, address]. */
export const searchScript = `
document.getElementById('search').addEventListener('input', (event) => {
  const query = event.target.value.trim().toLowerCase();
  const matches = names.filter(([name]) => query && name.toLowerCase().includes(query));
  matches.sort((a, b) => a[0].length - b[0].length);
  const items = matches.slice(0, 50).map(([name, module, href]) => {
    const item = document.createElement('li');
    item.append(
      Object.assign(document.createElement('a'), { href, textContent: name }),
      Object.assign(document.createElement('small'), { textContent: module }),
    );
    return item;
  });
  const nothing = query && items.length === 0 ? ['No such name.'] : [];
  document.getElementById('results').replaceChildren(...items, ...nothing);
});
`;
