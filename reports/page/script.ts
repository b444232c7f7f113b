/** What the report does in the browser. The page can be read without it; only then it has no filter and no search. */
export const SCRIPT = `
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const [form] = all('.controls');
const { search, status, unfold, count } = form.elements;
const studies = all('.study');
const show = (element, isShown) => element.classList.toggle('filtered', !isShown);
const lower = (element) => element.textContent.toLowerCase() + ' ' + (element.dataset.names ?? '').toLowerCase();

// The text is gathered at the first search, so that opening the page does not wait for it.
let index;
function filter() {
  index ??= studies.map((study) => ({
    study,
    text: lower(study.firstElementChild) + ' ' + lower(study.closest('.subject').firstElementChild),
    rows: all(':scope > .rows > li', study).map((row) => ({ row, text: lower(row), is: row.dataset.is.split(' ') })),
  }));
  const [words, wanted] = [search.value.toLowerCase().split(/\\s+/).filter(Boolean), status.value];
  let found = 0;
  for (const { study, text, rows } of index) {
    const rest = words.filter((word) => !text.includes(word));
    const fits = rows.map((own) => (!wanted || own.is.includes(wanted)) && rest.every((word) => own.text.includes(word)));
    const isFound = fits.includes(true);
    if (isFound) rows.forEach(({ row }, k) => show(row, fits[k]));
    show(study, isFound);
    found += isFound;
  }
  for (const subject of all('.subject')) show(subject, subject.querySelector('.study:not(.filtered)') !== null);
  const isFiltered = words.length > 0 || wanted;
  for (const matrix of all('.matrix')) show(matrix, !isFiltered);
  count.value = !isFiltered ? '' : found === 0 ? 'No study fits' : found + ' of ' + studies.length + ' shown';
}

function reveal(hash) {
  let target;
  try {
    target = document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {}
  if (!target) return;
  if (target.closest('.filtered') || (target.matches('.study') && target.querySelector('.filtered'))) {
    form.reset();
    filter();
  }
  for (let fold = target.closest('details'); fold; fold = fold.parentElement.closest('details')) fold.open = true;
  target.scrollIntoView();
  if (target.matches('.study, li')) target.querySelector('summary, a')?.focus({ preventScroll: true });
}

form.hidden = false;
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
unfold.addEventListener('click', () => {
  const opens = unfold.textContent === 'Open all';
  for (const study of studies) study.open = opens || study.matches('.urgent');
  unfold.textContent = opens ? 'Close passed' : 'Open all';
});
addEventListener('hashchange', () => reveal(location.hash));
addEventListener('click', ({ target }) => {
  // A link to the place that the address already names changes no hash.
  const link = target.closest('a[href^="#"]');
  if (link && link.hash === location.hash) setTimeout(reveal, 0, link.hash);
  // Figures that the page does not hold are read from their files, and only when the reader asks for them.
  for (const file of all('a.file:not(:has(img))', target.closest('summary')?.closest('.fold') ?? form)) {
    const image = Object.assign(new Image(), { alt: '', src: file.href, onerror: () => image.remove() });
    file.prepend(image);
  }
});

// Not every browser lets a style open a fold.
let closed = [];
addEventListener('beforeprint', () => {
  closed = [...closed, ...all('details:not([open])')];
  for (const fold of closed) fold.open = true;
});
addEventListener('afterprint', () => {
  for (const fold of closed.splice(0)) fold.open = false;
});
reveal(location.hash);
`;
