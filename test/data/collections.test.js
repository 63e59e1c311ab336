import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { Collections } from '../../dist/project/collections.js'
import { createProject, diagnosticsOf, htmlOf } from '../support/project.js'

const utf16 = text => Buffer.from(`\ufeff${text}`, 'utf16le')
const jsonOf = async (expression, files, config) =>
  JSON.parse(await htmlOf(`{{{ JSON.stringify(${expression}) }}}`, config, files))

describe('files as people save them', () => {
  const clean = [
    { itemName: 'Mütze', sku: '007' },
    { itemName: 'Tent', sku: '1.10' },
  ]
  const rows = 'Mütze,007\nTent,1.10\n'
  const csv = `Item Name,SKU\n${rows}`
  const json = '[{"Item Name": "Mütze", "SKU": "007"}, {"item_name": "Tent", "sku": 1.10}]'
  const yaml = '- Item Name: Mütze\n  SKU: 007\n- item-name: Tent\n  sku: 1.10\n'

  test.each([
    ['item.csv', 'plain', csv],
    ['Item.CSV', 'semicolons, a mark and CRLF', `\ufeff${csv.replaceAll(',', ';').replaceAll('\n', '\r\n')}`],
    ['item.tsv', 'UTF-16', utf16(csv.replaceAll(',', '\t'))],
    ['item.csv', 'Windows-1252', Buffer.from(csv, 'latin1')],
    ['item.csv', 'a title and empty rows', `Stock list\n ITEM NAME , sku\n,\n${rows}\n\n`],
    ['item.csv', 'a declared delimiter', `sep=|\n${csv.replaceAll(',', '|')}`],
    ['item.csv', 'a code fence', `\`\`\`csv\n${csv}\`\`\`\n`],
    ['item.json', 'plain', json],
    ['item.json', 'UTF-16', utf16(json)],
    ['item.json', 'a comment and a last comma', `// stock\n${json.replace('}]', '},]')}`],
    ['item.json', 'a code fence', `\`\`\`json\n${json}\n\`\`\``],
    ['item.yaml', 'plain', yaml],
    ['item.yml', 'markers, a comment and an empty item', `\ufeff# stock\n---\n${yaml}-\n---\n`],
  ])('%s: %s', async (name, _, content) => {
    expect(await jsonOf('itemList', { [`data/${name}`]: content })).toEqual(clean)
  })

  test('notes above the header are skipped', async () => {
    const files = { 'data/item.csv': 'Exported,2030-01-01\nBy,Shop\n\nA,B,C\n1,2,3\n' }
    expect(await jsonOf('itemList', files)).toEqual([{ a: '1', b: '2', c: '3' }])
  })

  test('a number stays text where it would print differently', async () => {
    const typed = ['007', '1.10', '+4930', '12345678901234567890', '1e3']
    const files = { 'data/a.yaml': `[${typed}, no, 0x1F, 12, -1.5, true, ~]`, 'data/b.json': `[${typed}, 12, -1.5]` }
    expect(await jsonOf('[aList, bList]', files)).toEqual([
      [...typed, 'no', '0x1F', 12, -1.5, true, null],
      [...typed, 12, -1.5],
    ])
  })

  test.each([
    ['item.csv', 'A,B\n1,2\n\n"3,4\n5,6\n', 4, 'never closed'],
    ['item.csv', 'A,B\n"x\ny",2\n3,4,5\n', 4, '"5" stands in a column without a name'],
    ['item.csv', 'Name\nAda\nKing, Bo\nCy\n', 3, '"Bo" stands in a column without a name'],
    ['item.csv', 'A b,a-B\n1,2\n', 1, 'both named "aB"'],
    ['item.csv', 'A,B,C\nx,y,1\nz,w,2\nTotal,,3\n', 4, 'holds totals'],
    ['item.csv', 'A,B\n,kg\nx,1\n', 2, 'holds units'],
    ['item.csv', '_id,B\na,1\nb,2\na,3\n', 4, 'the _id "a"'],
    ['item.csv', 'A,_createdAt\n1,2030-01-01\n2,01/02/2030\n', 3, 'is not a date'],
    ['item.json', '[\n{"a": 1}\n{"a": 2}]', 3, 'not valid JSON'],
    ['item.json', '[{"a": 1,\n"a": 2}]', 2, 'twice'],
    ['item.json', '[\n{"a": process.exit()}]', 2, 'is not a value'],
    ['item.json', '[[0],\n[1]\n[2]]', 2, 'a comma is missing'],
    ['item.yaml', '- a: 1\n\tb: 2\n', 2, 'tab characters'],
    ['item.yaml', '- a: 1\n- b: 1\n  first name: x\n  first_name: y\n', 4, 'both named "firstName"'],
    ['item.yaml', '- a: 1\n- a:2\n', 2, 'no fields'],
    ['item.yaml', '- a: 1\n  b:\xa02\n', 2, 'no-break space'],
    ['item.yaml', '- a: 1\n  color: #ff0000', 2, 'as a comment'],
    ['item.yaml', '- a: 1\n---\n- a: 2\n', 3, 'more than one'],
    ['item/a.md', '---\na: 1\na: 2\n---\n', 3, 'duplicated'],
  ])('%s %j is refused at line %i', async (name, content, line, message) => {
    const [error] = await diagnosticsOf(htmlOf('{{ itemList.length }}', {}, { [`data/${name}`]: content }))
    expect(error).toMatchObject({ code: 'bad-data', file: `data/${name}`, line })
    expect(error.message).toMatch(new RegExp(message))
  })

  test.each(['theme.color', 'themeList.length'])('an empty file is refused for %s', async expression => {
    const [error] = await diagnosticsOf(htmlOf(`{{ ${expression} }}`, {}, { 'data/theme.yaml': '\n' }))
    expect(error).toMatchObject({ code: 'bad-data', file: 'data/theme.yaml', message: 'The file is empty.' })
  })

  test('two files for one name are refused', async () => {
    const [error] = await diagnosticsOf(htmlOf('{{ aList }}', {}, { 'data/a.csv': 'x\n1', 'data/a.json': '[]' }))
    expect(error.message).toBe('data/a.csv and data/a.json are both "aList".')
  })
})

describe('collections', () => {
  test('a file with one object is that object', async () => {
    const files = { 'data/theme.yaml': 'main-color: "#fff"\nrates: { EUR: 1, long-name: 2 }\n' }
    expect(await jsonOf('[theme, theme["main-color"], theme.mainColor, theme.rates.longName]', files)).toEqual([
      { 'main-color': '#fff', rates: { EUR: 1, 'long-name': 2 } },
      '#fff',
      '#fff',
      2,
    ])
  })

  test('an id is _id, id or the position', async () => {
    const files = { 'data/a.json': '[{"_id": "x", "id": 5, "n": 1}, {"id": 7, "n": 2}, {"n": 3}]' }
    expect(await jsonOf('["x", "7", 3, 5].map(id => aList.getById(id)?.n)', files)).toEqual([1, 2, 3, null])
  })

  test('dates come from the entry or its file', async () => {
    const files = { 'data/a.csv': 'N,_createdAt\n1,2030-03-01T23:30:00Z\n2,\n' }
    const values = `[aList, aList[0]._createdAt.getTime(), aList[0]._createdAtDate.format('Do MMM HH:mm'),
      aList[0]._createdAtDate.from('2030-03-05'), Math.abs(aList[1]._updatedAtDate.diff(aList[1]._createdAt, 'day'))]`
    expect(await jsonOf(values.replace('\n', ''), files)).toEqual([
      [{ n: '1', _createdAt: '2030-03-01T23:30:00Z' }, { n: '2' }],
      Date.UTC(2030, 2, 1, 23, 30),
      '1st Mar 23:30',
      '3 days ago',
      0,
    ])
  })

  test('a folder of Markdown files is a list', async () => {
    const files = {
      'data/blog-post/10-b.md': 'Just <b>text</b>',
      'data/blog-post/9-a.md': '---\nPost Title: First\nslug: one\n---\n\n# Hi\n',
    }
    expect(await jsonOf('[blogPostList, blogPostList.map(post => [post._id, post.slug])]', files)).toEqual([
      [
        { postTitle: 'First', slug: 'one', body: '# Hi', bodyHtml: '<h1>Hi</h1>\n' },
        { body: 'Just <b>text</b>', bodyHtml: '<p>Just &lt;b&gt;text&lt;/b&gt;</p>\n' },
      ],
      [
        ['9-a', 'one'],
        ['10-b', '10-b'],
      ],
    ])
  })

  test('a broken file that is not used does no harm, and a local wins', async () => {
    const files = { 'data/broken.json': '[{', 'data/~$a.csv': '\0', 'data/a.json': '[1]', 'data/b.json': '[1]' }
    expect(await htmlOf('{{ aList[0] }} {{ bList }} {{ a.name }}', { locals: { bList: 2 } }, files)).toBe(
      '1 2 {{ a.name }}',
    )
  })

  test('what one email does to a list does not reach the next', async () => {
    const { root } = createProject({ 'data/a.json': '[{"tags": [1]}, {"tags": [2]}]' })
    const compiler = createCompiler({}, { root })
    const source = '{{ aList.reverse()[0].tags.push(0) }} {{ aList[0].tags[0] }}'
    expect((await compiler.render(source)).html).toBe('2 2')
    expect((await compiler.render(source)).html).toBe('2 2')
  })

  test('lists have names for their entries, and what is read is a dependency', () => {
    const { root } = createProject({ 'data/blog-post/a.md': 'a', 'data/theme.json': '{}', 'data/bad.json': '[{' })
    const collections = new Collections(root)
    expect(Object.fromEntries(collections.entryNames())).toEqual({
      media: 'mediaList',
      bad: 'badList',
      blogPost: 'blogPostList',
    })
    for (const dependencies of [new Set(), new Set()]) {
      const scope = collections.asScope({}, dependencies)
      expect(scope.blogPostList).toHaveLength(1)
      expect(() => scope.badList).toThrow('not valid JSON')
      const expected = ['data', 'data/blog-post', 'data/blog-post/a.md', 'data/bad.json']
      expect([...dependencies]).toEqual(expected.map(name => path.join(root, name)))
    }
  })
})

describe('media', () => {
  const svg = size => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size / 2}"/>`

  test('images have their sizes', async () => {
    const files = {
      'images/logo.svg': svg(20),
      'images/logo@2x.svg': svg(40),
      'images/bad.png': 'x',
      'images/a.txt': '',
    }
    const [ids, logo, bad] = await jsonOf(
      '[mediaList.map(one => one._id), mediaList.getById("images/logo.svg"), mediaList[0]]',
      files,
    )
    expect(ids).toEqual(['images/bad.png', 'images/logo.svg', 'images/logo@2x.svg'])
    expect(logo).toMatchObject({ type: 'image', name: 'logo', url: 'images/logo.svg', width: 20, height: 10 })
    expect(logo.sizes.map(size => size.width)).toEqual([20, 40])
    expect(bad).toMatchObject({ width: null, bytes: 1 })
  })

  test('the folders are those of build.static', () => {
    const { root } = createProject({ 'src/assets/deep/clip.mp4': '', 'images/a.svg': svg(2) })
    const config = { build: { static: { source: ['src/assets/**/*.*'], destination: 'files' } } }
    expect(new Collections(root).asScope(config, new Set()).mediaList).toMatchObject([
      { type: 'video', url: 'files/deep/clip.mp4', path: 'src/assets/deep/clip.mp4' },
    ])
  })
})
