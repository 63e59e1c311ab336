import { describe } from 'vitest'
import { examples } from '../language/support.js'

describe('a data file keeps its meaning', () =>
  examples({
    'the keys of one object stay as typed': {
      files: { 'data/prices.json': '{ "Sleeping Bag": 5, "A+": 1, "A": 2 }' },
      email: '<each loop="v, k in prices">{{ k }}={{ v }};</each>{{ prices.sleepingBag }}',
      html: 'Sleeping Bag=5;A+=1;A=2;5',
    },
    'a title may hold a comma': {
      files: { 'data/s.csv': 'Customers, May\n\nname,city\nAda,Rome\n' },
      email: '{{ sList.length }} {{ sList[0].name }}',
      html: '1 Ada',
    },
    'one column of values with semicolons is not guessed at': {
      files: { 'data/s.csv': 'product\nTent; large\nMat; small\n' },
      email: '{{ sList }}',
      error: 'bad-data data/s.csv:2',
    },
    "Markdown spares another language's tags, but no markup inside one": {
      files: { 'data/post/a.md': '*|A|* and *|B|* [u]({{ url }}) {{ <b> }}' },
      email: '{{{ postList[0].bodyHtml }}}',
      html: '<p>*|A|* and *|B|* <a href="{{ url }}">u</a> {{ &lt;b&gt; }}</p>',
    },
  }))
